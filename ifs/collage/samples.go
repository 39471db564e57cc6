package collage

import (
	"context"
	"math"
	"sort"
)

// Samples fits the points (x[i], y[i]), where x rises with any spacing. Errors are root
// mean squares at the samples, of the fractal function itself. Each cell needs one sample
// more than the degree.
//
// CollageError reads the data between samples off straight lines, and Contraction is for
// the whole interval, so Bound is an estimate that improves with the number of samples.
// The iteration needs dense samples on an even grid; otherwise its limit is found directly.
func Samples(ctx context.Context, x, y []float64, o Options) (*Fit, error) {
	o, err := o.checked()
	if err != nil {
		return nil, err
	}
	if err := checkSamples(x, y); err != nil {
		return nil, err
	}
	d := data{x, y}
	p := &problem{Options: o, a: x[0], b: x[len(x)-1]}
	p.room = func(from, to float64) bool { return d.countBefore(to)-d.countBefore(from) > o.Degree }
	p.targets = func(m *mesh, blocks []*block) ([]target, error) {
		starts, err := d.divide(m, o)
		if err != nil {
			return nil, err
		}
		var targets []target
		for n, b := range blocks {
			targets = append(targets, newSampleTarget(ctx, d, b, starts[n*m.cellsPerBlock():(n+1)*m.cellsPerBlock()+1], o))
		}
		return targets, nil
	}
	f, t, err := p.fit(ctx)
	if err != nil {
		return nil, err
	}
	f.MaxError = 0
	for n, s := range t.solutions {
		err := t.targets[n].(*sampleTarget).residuals(s, func(_ int, _, r float64) {
			f.MaxError = max(f.MaxError, math.Abs(r))
		})
		if err != nil {
			return nil, err
		}
	}
	if f.Error > f.Bound*(1+1e-9)+100*t.noise() {
		f.Warnings = append(f.Warnings, "the error exceeds the collage bound, which holds only for dense samples; "+
			"rely on the error, or use fewer cells")
	}
	return f, nil
}

func checkSamples(x, y []float64) error {
	if len(x) != len(y) {
		return refuse("data", "there are %d values of x and %d of y; give one y for each x", len(x), len(y))
	}
	if len(x) < 2 {
		return refuse("data", "give at least 2 samples, not %d", len(x))
	}
	for i := range x {
		if !usable(x[i]) || !usable(y[i]) {
			return refuse("data", "sample %d is (%g, %g); leave out samples that are not finite and below %g", i+1, x[i], y[i], maxValue)
		}
		if i > 0 && x[i] <= x[i-1] {
			return refuse("data", "x must increase, but at sample %d, %v follows %v; sort the samples, and merge those with the same x",
				i+1, x[i], x[i-1])
		}
	}
	return checkInterval(x[0], x[len(x)-1])
}

type data struct{ x, y []float64 }

// countBefore counts the samples in the cells to the left of an edge.
func (d data) countBefore(edge float64) int {
	a, b := d.x[0], d.x[len(d.x)-1]
	if edge == b {
		return len(d.x)
	}
	return sort.SearchFloat64s(d.x, edge-rounding(a, b))
}

// divide returns the index of each cell's first sample, and then their number.
func (d data) divide(m *mesh, o Options) ([]int, error) {
	starts := []int{0}
	for i, edge := range m.edges[1:] {
		starts = append(starts, d.countBefore(edge))
		if n := starts[i+1] - starts[i]; n <= o.Degree {
			option := "cells"
			remedy := "use fewer cells, or knots that step over gaps in the data"
			if m.shares == nil {
				option, remedy = "knots", "move or remove a knot"
			}
			if n > 0 && !o.Continuous {
				remedy += ", or lower the degree"
			}
			return nil, refuse(option, "cell %d, from %.10g to %.10g, has too few samples: %d, where degree %d needs %d; %s",
				i+1, m.edges[i], edge, n, o.Degree, o.Degree+1, remedy)
		}
	}
	return starts, nil
}

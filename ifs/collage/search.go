package collage

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// A target is what is to be fitted on a run of cells that does not depend on the others.
type target interface {
	// estimate proposes factors with which the operator contracts.
	estimate() ([]float64, error)
	// solve fits with the given factors, and measures the error.
	solve(scale []float64, method Method) (*solution, error)
	// collage returns the squared collage error and the norm of T.
	collage(s *solution) (square, contraction float64, err error)
}

// A problem is what is to be fitted, on whatever cells.
type problem struct {
	Options
	a, b float64
	// coupled says that the domains cannot be fitted one by one.
	coupled bool
	// targets returns one for each block or, if they are coupled, one for all.
	targets func(m *mesh, blocks []*block) ([]target, error)
	// room reports whether a cell would hold enough data. If it is nil, all do.
	room func(from, to float64) bool
}

// A trial is a problem's fit on one mesh.
type trial struct {
	*mesh
	blocks    []*block
	targets   []target
	solutions []*solution
	squares   []float64
}

func (t *trial) distance() float64 { return math.Sqrt(floats.Sum(t.squares)) }

// search fits in each layout and keeps the better. If none can be fitted, it reports why
// the first could not.
func (p *problem) search(ctx context.Context) (*trial, error) {
	var best *trial
	var refusal error
	for _, layout := range p.layouts() {
		most := p.mostCells(layout)
		if best != nil && p.Tolerance > 0 {
			most = min(most, best.cells())
		}
		t, err := p.refine(ctx, layout, most)
		if _, refused := errors.AsType[*OptionError](err); refused {
			if refusal == nil {
				refusal = err
			}
			continue
		}
		if err != nil {
			return nil, err
		}
		if best == nil || t.cells() < best.cells() || t.distance() <= best.distance()+t.noise() {
			best = t
		}
	}
	if best == nil {
		return nil, refusal
	}
	return best, nil
}

// noise is the error that rounding may cause. Within it the layouts tie, and the global
// one, which comes last, is kept.
func (t *trial) noise() float64 { return 1e-14 * floats.Norm(t.solutions[0].lambda, math.Inf(1)) }

func (p *problem) mostCells(layout Layout) int {
	switch {
	case layout == Pairs && !p.coupled:
		return maxCells
	case p.Continuous:
		return maxUnknowns - 1
	}
	return (maxUnknowns - 1) / (p.Degree + 1)
}

// refine halves cells until the tolerance, if there is one, is met.
func (p *problem) refine(ctx context.Context, layout Layout, most int) (*trial, error) {
	if p.Cells > most {
		if p.coupled || p.Continuous {
			return nil, refuse("cells", "%d cells are too many to solve for together; use at most %d", p.Cells, most)
		}
		return nil, refuse("cells", "%d cells are too many to solve for together; "+
			"use at most %d, or pairs of cells where that layout is possible",
			p.Cells, most)
	}
	m, err := newMesh(p.a, p.b, p.Options, layout)
	if err != nil {
		return nil, err
	}
	room := p.room
	if room == nil {
		room = func(_, _ float64) bool { return true }
	}
	t, err := p.try(ctx, m)
	if err != nil {
		return nil, err
	}
	least := math.Inf(1)
	for p.Tolerance > 0 && t.distance() > p.Tolerance {
		least = min(least, t.distance())
		unmet := func(cause string) error {
			return refuse("tolerance", "%g cannot be met: the least error reached is %.4g, and at %d cells %s",
				p.Tolerance, least, t.cells(), cause)
		}
		m = t.refined(t.squares, most-t.cells(), room)
		if m == nil {
			if t.cells()+2 > most {
				return nil, unmet("no more are allowed; raise the tolerance above that error")
			}
			return nil, unmet("none has enough points to be halved; raise the tolerance above that error")
		}
		finer, err := p.try(ctx, m)
		if e, refused := errors.AsType[*OptionError](err); refused && e.Option != "data" {
			return nil, unmet("halving fails, because " + e.Reason)
		}
		if err != nil {
			return nil, err
		}
		t = finer
	}
	return t, nil
}

func (p *problem) try(ctx context.Context, m *mesh) (*trial, error) {
	t := &trial{mesh: m, blocks: m.blocks()}
	var err error
	if t.targets, err = p.targets(m, t.blocks); err != nil {
		return nil, err
	}
	span := m.cells() / len(t.targets)
	for n, target := range t.targets {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		var s *solution
		if m.scale == nil {
			s, err = choose(target, p.Method)
		} else {
			s, err = target.solve(m.scale[n*span:(n+1)*span], p.Method)
		}
		if err != nil {
			return nil, err
		}
		t.solutions = append(t.solutions, s)
		t.squares = append(t.squares, s.squares...)
	}
	return t, nil
}

// fit searches, and then works out the figures that only the winner needs.
func (p *problem) fit(ctx context.Context) (*Fit, *trial, error) {
	t, err := p.search(ctx)
	if err != nil {
		return nil, nil, err
	}
	f := newFit(t.mesh, t.blocks, t.solutions)
	f.Error = t.distance()
	f.Parameters = p.parameters(t.cells())
	for n, s := range t.solutions {
		square, c, err := t.targets[n].collage(s)
		if err != nil {
			return nil, nil, err
		}
		f.CollageError = math.Hypot(f.CollageError, math.Sqrt(square))
		f.Contraction = max(f.Contraction, c)
	}
	f.Bound = math.Inf(1)
	if f.Contraction < 1 {
		f.Bound = f.CollageError / (1 - f.Contraction)
	}
	if slices.ContainsFunc(p.Scale, func(s float64) bool { return math.Pow(math.Abs(s), maxOrbit) > 1e-12 }) {
		f.Warnings = append(f.Warnings, "a factor is so near 1 in size that values of the fit may be inexact; keep factors within 0.999")
	}
	switch {
	case p.Method == Ritz:
		f.RitzError = f.Error
	case p.Compare:
		f.RitzError, err = t.ritzError()
		if e, refused := errors.AsType[*OptionError](err); refused {
			f.Warnings = append(f.Warnings, "there is no Ritz fit to compare: "+e.Reason)
		} else if err != nil {
			return nil, nil, err
		}
	}
	return f, t, nil
}

func (t *trial) ritzError() (float64, error) {
	sum := 0.0
	for n, s := range t.solutions {
		ritz, err := t.targets[n].solve(s.scale, Ritz)
		if err != nil {
			return math.NaN(), err
		}
		sum += floats.Sum(ritz.squares)
	}
	return math.Sqrt(sum), nil
}

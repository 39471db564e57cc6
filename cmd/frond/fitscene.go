package main

import (
	"image"
	"math"
	"math/big"
	"slices"
	"strconv"

	"github.com/frondlab/frond/ifs/collage"
	"github.com/frondlab/frond/render"
	"github.com/frondlab/frond/render/scene"
)

var plotSize = image.Pt(1200, 700)

// definition returns a fit as the system of a scene. One that is continuous has points, and is
// an interpolation function.
func (f *fitting) definition(fit *collage.Fit) scene.Definition {
	edges := f.exactEdges(fit)
	var scale []*big.Rat
	var lambda [][]*big.Rat
	for _, c := range fit.Cells {
		scale = append(scale, shortestDecimal(c.Scale))
		var coefficients []*big.Rat
		for _, coefficient := range c.Lambda {
			coefficients = append(coefficients, shortestDecimal(coefficient))
		}
		lambda = append(lambda, coefficients)
	}
	if fit.Points == nil {
		return scene.Local[*big.Rat]{Edges: edges, Layout: scene.Layout(fit.Layout), Lambda: lambda, Scale: scale}
	}
	points := make([][]*big.Rat, len(fit.Points))
	for i, p := range fit.Points {
		points[i] = []*big.Rat{edges[i], shortestDecimal(p[1])}
	}
	return scene.Interpolation[*big.Rat]{Points: points, Scale: scale}
}

// exactEdges returns the cells' edges as they were meant, such as a third of the interval, so that
// the domains meet the cells in the scene too.
func (f *fitting) exactEdges(fit *collage.Fit) []*big.Rat {
	rounded := []float64{fit.Cells[0].From}
	for _, c := range fit.Cells {
		rounded = append(rounded, c.To)
	}
	from := f.exactEnds[0]
	length := new(big.Rat).Sub(f.exactEnds[1], from)
	edges := make([]*big.Rat, len(rounded))
	for i, x := range rounded {
		if fit.Shares != nil {
			edges[i] = new(big.Rat).Mul(length, fit.Shares[i])
			edges[i].Add(edges[i], from)
		} else if knot := slices.Index(f.options.Knots, x); knot >= 0 {
			edges[i] = f.exactKnots[knot]
		} else {
			edges[i] = shortestDecimal(x)
		}
	}
	return edges
}

// shortestDecimal returns the shortest decimal that rounds to x, or nil if x is not finite.
func shortestDecimal(x float64) *big.Rat {
	exact, _ := new(big.Rat).SetString(strconv.FormatFloat(x, 'g', -1, 64))
	return exact
}

// axisOptions label a scene's axes after the table's columns.
func (f *fitting) axisOptions() scene.Options {
	if f.samples == nil {
		return scene.Options{}
	}
	options := scene.Options{XLabel: f.samples.XLabel, YLabel: f.samples.YLabel}
	if f.samples.Dates {
		options.Dates = new(true)
	}
	return options
}

// drawResidual draws the data less the fit, if a flag asks for that.
func (f *fitting) drawResidual(fit *collage.Fit) error {
	if f.residual == "" {
		return nil
	}
	gaps := make([]float64, len(f.samples.X))
	for j, x := range f.samples.X {
		gaps[j] = f.samples.Y[j] - fit.At(x)
	}
	options := f.axisOptions()
	options.YLabel = "data − fit"
	s, err := scene.New("residual", brokenLine(f.samples.X, gaps), options)
	if err != nil {
		return err
	}
	return f.savePlot(s, f.residual, scene.Options{Size: plotSize})
}

// drawPlot draws the fit over any data, if a flag asks for that.
func (f *fitting) drawPlot(s *scene.Scene) error {
	if f.plot == "" {
		return nil
	}
	if f.samples == nil {
		return f.savePlot(s, f.plot, scene.Options{Size: plotSize})
	}
	data, err := scene.New("data", brokenLine(f.samples.X, f.samples.Y), scene.Options{})
	if err != nil {
		return err
	}
	s.Overlay(data)
	return f.savePlot(s, f.plot, scene.Options{Size: plotSize, Legend: new(true), Palette: scene.OkabeIto})
}

func (f *fitting) savePlot(s *scene.Scene, path string, options scene.Options) error {
	if err := s.Apply(options); err != nil {
		return err
	}
	report, err := new(render.Renderer).Save(f.cmd.Context(), s, path, render.Job{})
	warn(f.cmd, report.Warnings...)
	return err
}

// brokenLine joins samples by lines. Of many it keeps the least and greatest in each of a few
// thousand runs, which looks the same.
func brokenLine(x, y []float64) scene.Definition {
	const runs = 2048
	kept := []int{0, len(x) - 1}
	for run := range runs {
		from, to := run*len(x)/runs, (run+1)*len(x)/runs
		low, high := extremes(y[from:to])
		kept = append(kept, from+low, from+high)
	}
	slices.Sort(kept)
	line := scene.Interpolation[float64]{Scale: []float64{0}}
	for _, j := range slices.Compact(kept) {
		line.Points = append(line.Points, []float64{x[j], y[j]})
	}
	return line
}

// extremes returns the indices of the least and the greatest of some values, or 0 if there are none.
func extremes(values []float64) (low, high int) {
	least, most := math.Inf(1), math.Inf(-1)
	for j, v := range values {
		if v < least {
			least, low = v, j
		}
		if v > most {
			most, high = v, j
		}
	}
	return low, high
}

package collage_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/frondlab/frond/ifs/collage"
)

func TestRefusalsNameTheOptionAndAWayOut(t *testing.T) {
	type options = collage.Options
	ctx := t.Context()
	x, y := sampled(func(x float64) float64 { return math.Sin(1e4 * x * x) }, 40, true)
	failure := func(_ *collage.Fit, err error) error { return err }
	samples := func(o options) error { return failure(collage.Samples(ctx, x, y, o)) }
	pole := func(x float64) float64 { return 1 / (x - 0.5) }
	flat := blur(32, 1e-30)
	flat.Kernel = func(_, _ float64) float64 { return 1 }
	wavy := blur(32, 1e-6)
	wavy.Kernel = func(x, y float64) float64 { return math.Cos(13 * (x - y)) }
	diverging := options{Scale: []float64{0.9, -0.9, -0.9, 0.9}, Layout: collage.Pairs, Method: collage.Iterative}
	_, polyline := collage.Polyline(x, y, 1)
	for _, c := range []struct {
		err          error
		option, says string
	}{
		{samples(options{Cells: 1}), "cells", "give 2 to"},
		{samples(options{Cells: 30, Degree: 1}), "cells", "too few samples"},
		{samples(options{Cells: 999}), "cells", "at most 512"},
		{samples(options{Knots: []float64{0, 0.5, 0.9}}), "knots", "end them at 1"},
		{samples(options{Knots: []float64{0, 0.6, 0.5, 1}}), "knots", "0.5 follows 0.6"},
		{samples(options{Knots: []float64{0, math.NaN(), 1}}), "knots", "rising order"},
		{samples(options{Knots: []float64{0, 0.51, 0.52, 1}}), "knots", "cell 2, from 0.51 to 0.52"},
		{samples(options{Degree: 7}), "degree", "0 to 6"},
		{samples(options{Degree: 2, Continuous: true}), "degree", "degree 1"},
		{samples(options{Scale: []float64{-1}}), "scale", "does not contract"},
		{samples(options{Scale: []float64{0, 0}}), "scale", "one for each cell"},
		{samples(options{Cells: 3, Layout: collage.Pairs}), "layout", "even number"},
		{samples(options{Layout: "ring"}), "layout", "pairs or global"},
		{samples(options{Method: "guess"}), "method", "direct or ritz"},
		{samples(options{Tolerance: -1}), "tolerance", "positive"},
		{samples(options{Tolerance: 1e-9, Continuous: true}), "tolerance", "least error reached"},
		{polyline, "cells", "parameters"},
		{failure(collage.Samples(ctx, x, y[1:], options{})), "data", "one y for each x"},
		{failure(collage.Samples(ctx, nil, nil, options{})), "data", "at least 2"},
		{failure(collage.Samples(ctx, y, x, options{})), "data", "must increase"},
		{failure(collage.Samples(ctx, x, slices.Repeat([]float64{math.NaN()}, len(x)), options{})), "data", "sample 1"},
		{failure(collage.Samples(ctx, []float64{0, 1e-12, 0.7, 1}, y[:4], options{Cells: 2, Degree: 1})), "cells", "singular"},
		{failure(collage.Function(ctx, pole, 0, 1, options{})), "data", "x = 0.5"},
		{failure(collage.Function(ctx, sine, 1, 1, options{})), "data", "not an interval"},
		{failure(collage.Function(ctx, sine, 1e15, 1e15+1, options{})), "cells", "too narrow"},
		{failure(collage.Poisson(ctx, sine, 0, 1, 0, 0, options{Scale: []float64{0.25}})), "scale", "below 0.25"},
		{failure(collage.Poisson(ctx, math.Log, -1, 1, 0, 0, options{})), "data", "NaN at x"},
		{failure(collage.Fredholm(ctx, blur(32, 0), options{})), "mu", "singular"},
		{failure(collage.Fredholm(ctx, flat, options{})), "mu", "raise mu"},
		{failure(collage.Fredholm(ctx, blur(4, 1), options{Degree: 1})), "nodes", "more nodes"},
		{failure(collage.Fredholm(ctx, wavy, diverging)), "method", "use the direct method"},
	} {
		e, ok := errors.AsType[*collage.OptionError](c.err)
		if !ok || e.Option != c.option || !strings.Contains(e.Reason, c.says) {
			t.Errorf("got %v, want %s: … %s …", c.err, c.option, c.says)
		}
	}
}

func TestCancelling(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	x, y := sampled(sine, 50, true)
	_, samples := collage.Samples(ctx, x, y, collage.Options{})
	_, function := collage.Function(ctx, sine, 0, 1, collage.Options{})
	_, poisson := collage.Poisson(ctx, sine, 0, 1, 0, 0, collage.Options{})
	_, fredholm := collage.Fredholm(ctx, blur(16, 1), collage.Options{})
	for _, err := range []error{samples, function, poisson, fredholm} {
		if !errors.Is(err, context.Canceled) {
			t.Errorf("got %v", err)
		}
	}
}

func TestRoughInputWarns(t *testing.T) {
	for _, f := range []*collage.Fit{
		must(collage.Function(t.Context(), func(x float64) float64 { return math.Sin(1e9 * x) }, 0, 1, collage.Options{Layout: collage.Global})),
		must(collage.Poisson(t.Context(), func(x float64) float64 { return 1 / (x * x) }, 0, 1, 0, 0, collage.Options{})),
	} {
		if len(f.Warnings) != 1 || !strings.Contains(f.Warnings[0], "too rough") {
			t.Errorf("the warnings are %q", f.Warnings)
		}
	}
}

func TestAtIsNaNOutsideTheInterval(t *testing.T) {
	f := must(collage.Function(t.Context(), sine, 0, 1, collage.Options{}))
	for _, v := range []float64{f.At(-0.01), f.At(1.01), f.At(math.NaN()), new(collage.Fit).At(0)} {
		if !math.IsNaN(v) {
			t.Errorf("got %g", v)
		}
	}
}

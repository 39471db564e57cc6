package collage

import (
	"context"
	"fmt"
	"math"
)

// How finely a function is looked at, over the whole interval.
const (
	minPanels       = 64      // so that narrow features are seen
	maxPanels       = 1 << 14 // for a rough function
	probes          = 4096    // for MaxError
	seriesTolerance = 1e-13   // the share of a function that its series may leave out
)

// Function fits g on the interval from a to b. Errors are root mean squares over the
// interval. The function must be finite there, ends included.
func Function(ctx context.Context, g func(float64) float64, a, b float64, o Options) (*Fit, error) {
	o, err := o.checked()
	if err != nil {
		return nil, err
	}
	if err := checkInterval(a, b); err != nil {
		return nil, err
	}
	if g == nil {
		return nil, refuse("data", "the function is nil; give one to fit")
	}
	given := &checkedFunc{name: "the function", f: g}
	probe := func(j, n int) float64 { return min(a+(b-a)*float64(j)/float64(n), b) }
	for j := range minPanels + 1 {
		given.at(probe(j, minPanels))
	}
	p := &problem{Options: o, a: a, b: b, targets: func(_ *mesh, blocks []*block) ([]target, error) {
		var targets []target
		for _, block := range blocks {
			targets = append(targets, newFunctionTarget(ctx, given, block, (block.to-block.from)/(b-a), o))
		}
		return targets, given.err
	}}
	f, t, err := p.fit(ctx)
	if err != nil {
		return nil, err
	}
	f.MaxError = math.Abs(given.at(b) - f.At(b))
	for _, c := range f.Cells {
		// Setting the low bit makes the count odd, which keeps the points off the dyadic ones,
		// where u is not typical.
		n := max(probes/len(f.Cells), 8) | 1
		for j := range n {
			x := c.From + (c.To-c.From)*float64(j)/float64(n)
			f.MaxError = max(f.MaxError, math.Abs(given.at(x)-f.At(x)))
		}
	}
	if given.err != nil {
		return nil, given.err
	}
	missed := 0.0
	for _, c := range t.targets {
		missed += c.(*functionTarget).missed
	}
	missed = math.Sqrt(missed)
	if missed > f.Error/100+100*t.noise() {
		f.Warnings = append(f.Warnings, fmt.Sprintf("the function is too rough to integrate well, so the errors are uncertain by about %.2g; "+
			"fit samples of it instead", missed))
	}
	return f, nil
}

package render_test

import (
	"fmt"
	"math"
	"testing"
)

// gasketMass is that left of x and below y, in the gasket with corners (0, 0), (1, 0) and (0, 1).
func gasketMass(x, y float64, levels int) float64 {
	switch {
	case x <= 0 || y <= 0 || levels == 0:
		return 0
	case x >= 1 && y >= 1:
		return 1
	case x >= 1 && y < 0.5:
		return 2 * gasketMass(1, 2*y, levels-1) / 3
	case y >= 1 && x < 0.5:
		return 2 * gasketMass(2*x, 1, levels-1) / 3
	}
	return (gasketMass(2*x, 2*y, levels-1) + gasketMass(2*x-1, 2*y, levels-1) + gasketMass(2*x, 2*y-1, levels-1)) / 3
}

// With 256 times the points, the error of independent ones is 16 times less. The 97 columns fit no
// map's ratio, so nothing is exact by luck.
func TestTheStratifiedErrorFallsFaster(t *testing.T) {
	const (
		columns = 97
		flat    = "kind = 'affine'\nmaps = [[0.5, 0, 0, 0.5, 0, 0], [0.5, 0, 0, 0.5, 0.5, 0], [0.5, 0, 0, 0.5, 0, 0.5]]"
		raised  = "kind = 'affine'\nmaps = [[0.5, 0, 0, 0, 0.5, 0, 0, 0, 0.5, 0, 0, 0], " +
			"[0.5, 0, 0, 0, 0.5, 0, 0, 0, 0.5, 0.5, 0.25, 0], [0.5, 0, 0, 0, 0.5, 0, 0, 0, 0.5, 0, 0.5, 0.5]]"
		super = "kind = 'super'\npoints = [[0, 0], [0.3, 0.9], [1, 0.1]]\npool = [0.4, -0.6]\nsequence = '2(112)'"
	)
	gasket := func(x, y float64) float64 { return gasketMass(x, y, 60) }
	// A graph's mass is spread evenly over x. Its picture has one row, which holds all of it.
	graph := func(x, y float64) float64 { return x * y }
	for _, c := range []struct {
		subject
		rows int
		// mass is that left of x and below y, which are shares of the window.
		mass func(x, y float64) float64
	}{
		{subject{"affine", flat, "window=0,1,0,1"}, 89, gasket},
		{subject{"space", raised, "axes=x,z window=0,1,0,1"}, 89, gasket},
		{subject{"formulas", "weierstrass", "depth=0 window=0,1,-3,3"}, 1, graph},
		{subject{"pcf", "pcf-figure-2", "window=0,1,-1,2"}, 1, graph},
		{subject{"local", "local-hermite", "window=0,1,-9,99"}, 1, graph},
		{subject{"super", super, "window=0,1,-9,9"}, 1, graph},
		{subject{"polynomial", "polynomial", "depth=0 window=0,1,0,4"}, 1, graph},
		{subject{"table", zigzag(31), "window=0,30,-40,60"}, 1, graph},
	} {
		t.Run(c.name, func(t *testing.T) {
			r := newRenderer(t)
			corner := func(column, row int) float64 { return c.mass(float64(column)/columns, 1-float64(row)/float64(c.rows)) }
			errorOf := func(sampling string, bits int) (sum float64) {
				p := draw(t, r, c.source, fmt.Sprintf("style=density bare=true stretch=true size=%dx%d sampling=%s points=2^%d %s", columns, c.rows, sampling, bits, c.flags))
				for i := range columns * c.rows {
					x, y := i%columns, i/columns
					off := p.Value(x, y) - (corner(x+1, y) - corner(x, y) - corner(x+1, y+1) + corner(x, y+1))
					sum += off * off
				}
				return math.Sqrt(sum)
			}
			random := [2]float64{errorOf("random", 13), errorOf("random", 21)}
			stratified := [2]float64{errorOf("stratified", 13), errorOf("stratified", 21)}
			t.Logf("the random error is %.2g, and the stratified %.2g", random, stratified)
			if fall := random[0] / random[1]; fall < 10 {
				t.Errorf("the random error falls %.1f times", fall)
			}
			if fall := stratified[0] / stratified[1]; fall < 32 || stratified[1] > random[1]/3 {
				t.Errorf("the stratified error falls %.1f times, to %.2g against %.2g", fall, stratified[1], random[1])
			}
		})
	}
}

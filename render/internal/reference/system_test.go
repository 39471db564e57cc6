package reference

import (
	"math"
	"math/big"
	"slices"
	"testing"

	"github.com/frondlab/frond/ifs"
	"github.com/frondlab/frond/ifs/analytic"
	"github.com/frondlab/frond/ifs/expr"
	"github.com/frondlab/frond/ifs/interp"
	"github.com/frondlab/frond/ifs/local"
	"github.com/frondlab/frond/ifs/pcf"
)

func directed(t *testing.T, s *System, camera Camera, p Picture) *Directed {
	return must(NewDirected(t.Context(), s, camera, p))
}

func formulas(pairs ...[2]string) *analytic.System {
	var maps []analytic.Map
	for _, pair := range pairs {
		maps = append(maps, analytic.Map{expr.MustParse(pair[0]), expr.MustParse(pair[1])})
	}
	return must(analytic.New(maps, analytic.Options{}))
}

func polynomialCell(from, to float64, source int, scale float64, coefficients ...float64) interp.Cell {
	c := interp.Cell{From: exactly(from), To: exactly(to), Source: source, Scale: exactly(scale)}
	for _, v := range coefficients {
		c.Poly = append(c.Poly, exactly(v))
	}
	return c
}

func TestFunctionsContinueAsTheirClosedForms(t *testing.T) {
	// ((t + 1)/2)³ = t³/8 + (1 + 3t + 3t²)/8.
	cube := interp.Level{Cells: []interp.Cell{polynomialCell(0, 0.5, 0, 0.125), polynomialCell(0.5, 1, 0, 0.125, 0.125, 0.375, 0.375)}}
	exponential := formulas([2]string{"x/2", "sqrt(y)"}, [2]string{"(x + 1)/2", "sqrt(y*exp(1))"})
	sine := must(interp.OfFormula(expr.MustParse("sin(3*x)"), exactly(0), exactly(1)))
	for name, c := range map[string]struct {
		system *System
		want   func(float64) float64
	}{
		"affine equations":     {must(OfFunction(must(interp.OfMaps([]ifs.Map{parabola[1], parabola[0]})))), square},
		"polynomial equations": {must(OfFunction(must(interp.New(cube)))), func(x float64) float64 { return x * x * x }},
		"formulas in x":        {must(OfFunction(sine)), func(x float64) float64 { return math.Sin(3 * x) }},
		"formulas in x and y":  {OfFormulas(exponential, true), math.Exp},
		"nonlinear equations":  {must(OfFunction(must(interp.OfSystem(exponential, 128)))), math.Exp},
	} {
		t.Run(name, func(t *testing.T) {
			p := window(-1.5, 2.5, -2, 9, 80, 80)
			p.Depth = 1
			wantGraph(t, directed(t, c.system, flat, p), p, -1, 2, c.want)
		})
	}
}

// The second level is the line g(x) = x − 10 on [10, 14]. The first has g/2 squeezed into [2, 3],
// and then 2 − g/4 − t into [3, 5].
func TestEachLevelOfAFunctionHasItsOwnInterval(t *testing.T) {
	f := must(interp.New(
		interp.Level{Cells: []interp.Cell{polynomialCell(2, 3, 1, 0.5), polynomialCell(3, 5, 1, -0.25, 2, -1)}},
		interp.Level{Cells: []interp.Cell{polynomialCell(10, 12, 1, 0.5), polynomialCell(12, 14, 1, 0.5, 2)}},
	))
	s := must(OfFunction(f))
	p := window(1.5, 5.5, -1, 3, 64, 64)
	wantGraph(t, directed(t, s, flat, p), p, 2, 5, func(x float64) float64 { return min(2*(x-2), 5-x) })
	wantMass(t, directed(t, s, flat, window(2, 5, -1, 3, 3, 1)), 1e-3, [][]float64{{1.0 / 3, 1.0 / 3, 1.0 / 3}})
}

func TestASetFarFromTheOriginKeepsItsDigits(t *testing.T) {
	far := new(big.Rat).SetInt(new(big.Int).Lsh(big.NewInt(1), 80))
	zero, one := new(big.Rat), big.NewRat(1, 1)
	shift := must(ifs.NewMap([]*big.Rat{one, zero, far}, []*big.Rat{zero, one, zero}))
	back, _ := shift.Inverse()
	maps := []ifs.Map{shift.Compose(parabola[0]).Compose(back), shift.Compose(parabola[1]).Compose(back)}
	near := window(-0.5, 1.5, -0.5, 1.5, 64, 64)
	moved := near
	moved.Window[0] = new(big.Rat).Add(far, near.Window[0])
	moved.Window[1] = new(big.Rat).Add(far, near.Window[1])
	wantGraph(t, directed(t, OfAffine(systemOf(maps)), flat, moved), near, 0, 1, square)
	wantGraph(t, directed(t, must(OfFunction(must(interp.OfMaps(maps)))), flat, moved), near, 0, 1, square)
}

// On [0, 1], h(x/2) = h(x)/4 and h((x + 1)/2) = h(x)/4 + 1/4 + x/2 give x².
func TestAFunctionOnASegment(t *testing.T) {
	set := must(pcf.New(planeMaps([6]float64{0.5, 0, 0, 0.5, 0, 0}, [6]float64{0.5, 0, 0, 0.5, 0.5, 0})))
	terms := [][]*big.Rat{{exactly(0), exactly(0)}, {exactly(0.25), exactly(0.75)}}
	f := must(must(set.Harmonic(nil, nil)).Solve(terms, exactly(0.25)))
	p := window(-0.5, 1.5, -0.5, 1.5, 64, 64)
	wantGraph(t, directed(t, OfField(f), Camera{Axes: [3]int{1, 3}}, p), p, 0, 1, square)
}

// The second map acts only left of 0.49, so no binary digit 1 follows another.
func TestALocalAttractorLacksWhatItsDomainsForbid(t *testing.T) {
	maps := gasket[:2]
	domain := func(right float64) local.Box { return local.Box{exactly(-1), exactly(right), exactly(-1), exactly(1)} }
	a := must(local.NewAttractor(maps, []local.Box{domain(2), domain(0.49)}))
	canvas := must(directed(t, OfAttractor(a, maps, []float64{1, 1}), flat, window(0, 1, -1, 1, 32, 1)).Ink(1))
	for digits := range 32 {
		if got, want := canvas.At(digits, 0).Owner >= 0, digits&(digits>>1) == 0; got != want {
			t.Errorf("the digits %05b are marked: %v, want %v", digits, got, want)
		}
	}
}

// The two maps write binary digits, the last chosen first. The rows of the chain are (1/2, 1/2) and
// (1, 0), so the maps' shares are 2/3 and 1/3.
func TestAChainHasTheMassOfItsPairsOfMaps(t *testing.T) {
	chain := Chain{Maps: gasket[:2], Weights: []float64{0.5, 0.5}, Chaos: [][]float64{{1, 1}, {1, 0}}}
	p := window(0, 1, -1, 1, 4, 1)
	wantMass(t, directed(t, must(OfChain(chain)), flat, p), 1e-3, [][]float64{{1.0 / 3, 1.0 / 3, 1.0 / 3, 0}})
	chain.Opacity = []float64{1, 2}
	wantMass(t, directed(t, must(OfChain(chain)), flat, p), 1e-3, [][]float64{{0.25, 0.25, 0.5, 0}})
}

// In the cycle 1, 2, 3, map 1 takes (2, 4)/7 to (1, 2)/7, map 2 takes that to (4, 1)/7, and map 3
// leads back. The other order has the mirror images of those points.
func TestAChainRunsFromRowToColumn(t *testing.T) {
	chain := Chain{Maps: gasket, Weights: []float64{1, 1, 1}, Chaos: [][]float64{{0, 1, 0}, {0, 0, 1}, {1, 0, 0}}}
	const third = 1.0 / 3
	wantMass(t, directed(t, must(OfChain(chain)), flat, window(0.5/7, 4.5/7, 0.5/7, 4.5/7, 4, 4)), 1e-9, [][]float64{
		{0, third, 0, 0},
		{0, 0, 0, 0},
		{third, 0, 0, 0},
		{0, 0, 0, third},
	})
}

func TestADiagramHasALineForEachDomain(t *testing.T) {
	s := must(OfDomains(must(interp.OfMaps(parabola)), []ifs.Word{{}, {0}, {1}}))
	wantMass(t, directed(t, s, flat, window(-1, 2, -3.5, -0.5, 3, 3)), 1e-3, [][]float64{
		{0, 1.0 / 3, 0},
		{0, 1.0 / 6, 1.0 / 6},
		{1.0 / 6, 1.0 / 6, 0},
	})
}

func TestSureMeansThatEveryPartShrinks(t *testing.T) {
	stretching := planeMaps([6]float64{0.5, 0, 0, 0.5, 0, 0}, [6]float64{1.2, 0, 0, 1.2, 1, 0}, [6]float64{0.4, 0, 0, 0.4, 0, 1})
	weights := []float64{1, 1, 1}
	neverTwice := [][]float64{{1, 1, 1}, {1, 0, 1}, {1, 1, 1}}
	for name, c := range map[string]struct {
		system *System
		want   bool
	}{
		"formulas that contract":            {OfFormulas(formulas([2]string{"x/2 + sin(y)/4", "y/2"}, [2]string{"x/2 + 1", "y/2 + 1"}), false), true},
		"a formula with no value":           {OfFormulas(formulas([2]string{"x/2", "y/2"}, [2]string{"x/2 + 0.5", "sqrt(x - 0.2)"}), false), false},
		"a stretch that may repeat":         {must(OfChain(Chain{Maps: stretching, Weights: weights})), false},
		"a stretch that cannot":             {must(OfChain(Chain{Maps: stretching, Weights: weights, Chaos: neverTwice})), true},
		"a system that contracts in a mean": {OfAffine(systemOf(stretching, weights...)), false},
	} {
		if got := directed(t, c.system, flat, window(0, 1, 0, 1, 4, 4)).Sure(); got != c.want {
			t.Errorf("%s: Sure is %v", name, got)
		}
	}
}

// Under x ↦ 0 and x ↦ x + 1, x is the length of the latest run of the second map.
func TestAnUnboundedSetHasItsGeometricLaw(t *testing.T) {
	system := systemOf(planeMaps([6]float64{0, 0, 0, 0, 0, 0}, [6]float64{1, 0, 0, 1, 1, 0}), 1, 1)
	eachReference(t, system, window(-0.5, 2.5, -1, 1, 3, 1), func(t *testing.T, r Truth) {
		wantMass(t, r, 0.01, [][]float64{{0.5, 0.25, 0.125}})
	})
}

func TestTheCamera(t *testing.T) {
	// The set is the point (3, 1.5, 0.25), which is (0.5, 0.25, -0.25) in the scaled box.
	zero := new(big.Rat)
	constant := func(v float64) []*big.Rat { return []*big.Rat{zero, zero, zero, exactly(v)} }
	point := ofMaps([]ifs.Map{must(ifs.NewMap(constant(3), constant(1.5), constant(0.25)))}, []float64{1}, true)
	for name, c := range map[string]struct {
		azimuth, elevation, perspective float64
		wall                            string
		want                            [][2]float64
	}{
		"along x":                {want: [][2]float64{{0.25, -0.25}}},
		"along y":                {azimuth: 90, want: [][2]float64{{-0.5, -0.25}}},
		"from above":             {azimuth: -90, elevation: 90, want: [][2]float64{{0.5, 0.25}}},
		"from a distance of 2":   {perspective: 60, want: [][2]float64{{0.25 * 2 / 1.5, -0.25 * 2 / 1.5}}},
		"with a wall behind":     {perspective: 60, wall: "x", want: [][2]float64{{0.25 * 2 / 1.5, -0.25 * 2 / 1.5}, {0.25 * 2 / 2.5, -0.25 * 2 / 2.5}}},
		"with a floor, from 30°": {elevation: 30, wall: "z", want: [][2]float64{{0.25, -0.25 - math.Sqrt(3)/8}, {0.25, -0.25 - math.Sqrt(3)/4}}},
	} {
		camera := Camera{
			Axes: [3]int{1, 2, 3}, Box: [3][2]float64{{1, 3}, {0, 2}, {0, 1}}, Half: [3]float64{0.5, 0.5, 0.5},
			Azimuth: c.azimuth, Elevation: c.elevation, Perspective: c.perspective, Wall: c.wall,
		}
		var got [][2]float64
		for _, m := range must(directed(t, point, camera, window(-1, 1, -1, 1, 100, 100)).Ink(1)).Marks {
			if m.Owner >= 0 {
				got = append(got, [2]float64{float64(m.X)/50 - 1, 1 - float64(m.Y)/50})
			}
		}
		for _, want := range c.want {
			isWanted := func(p [2]float64) bool { return math.Hypot(p[0]-want[0], p[1]-want[1]) < 1e-4 }
			if len(got) != len(c.want) || !slices.ContainsFunc(got, isWanted) {
				t.Errorf("%s: got %v, want %v", name, got, c.want)
			}
		}
	}
}

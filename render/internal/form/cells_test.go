package form_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/frondlab/frond/render/internal/form"
)

// A curve is a scene of formulas, with its maps and its points written out again in Go.
type curve struct {
	source string
	maps   []func(x, y float64) (float64, float64)
	point  func(*rand.Rand) (x, y float64)
}

func curves() []curve {
	bent := []func(x, y float64) (float64, float64){
		func(x, y float64) (float64, float64) { return x/2 + math.Sin(y)/4, y / 2 },
		func(x, y float64) (float64, float64) { return x/2 + 0.5, y/2 + x*x/5 },
		func(x, y float64) (float64, float64) { return x / 2, y/2 + 0.5 },
	}
	return []curve{
		{
			"weierstrass",
			[]func(x, y float64) (float64, float64){
				func(x, y float64) (float64, float64) { return x / 2, 0.6*y + math.Sin(math.Pi*x) },
				func(x, y float64) (float64, float64) { return (x + 1) / 2, 0.6*y - math.Sin(math.Pi*x) },
			},
			func(random *rand.Rand) (x, y float64) {
				x = random.Float64()
				return x, weierstrass(x)
			},
		},
		{
			"exp",
			[]func(x, y float64) (float64, float64){
				func(x, y float64) (float64, float64) { return (x + 1) / 2, math.Sqrt(math.E * y) },
				func(x, y float64) (float64, float64) { return x/2 + 1, math.E * math.Sqrt(y) },
			},
			func(random *rand.Rand) (x, y float64) {
				x = 1 + random.Float64()
				return x, math.Exp(x)
			},
		},
		{
			"kind = 'analytic'\nmaps = [['x/2 + sin(y)/4', 'y/2'], ['x/2 + 0.5', 'y/2 + x^2/5'], ['x/2', 'y/2 + 0.5']]",
			bent,
			func(random *rand.Rand) (x, y float64) {
				for range 60 {
					x, y = bent[random.IntN(len(bent))](x, y)
				}
				return x, y
			},
		},
	}
}

func (c *curve) pointOf(cell *form.Shape, random *rand.Rand) []float64 {
	x, y := c.point(random)
	for _, e := range slices.Backward(cell.Lead) {
		x, y = c.maps[e.Edge](x, y)
	}
	return []float64{x, y}
}

func TestEveryCellLiesInItsCubeAndItsBox(t *testing.T) {
	for _, c := range curves() {
		a, random := lower(t, c.source).Atlas(), rand.New(rand.NewPCG(5, 6))
		for i := range a.Shapes {
			cell := &a.Shapes[i]
			for range 500 {
				point := c.pointOf(cell, random)
				own, box := cell.Coordinates(point), cell.Box()
				if slices.Max(own) > 1 || slices.Min(own) < -1 || beyond(point[0], box[0]) > 0 || beyond(point[1], box[1]) > 0 {
					t.Fatalf("%.20s: cell %d has the point %v at %v, and the box %v", c.source, i, point, own, box)
				}
			}
		}
	}
}

// The points here are not those that the fits were made on.
func TestAChildsMatrixFollowsItsFormulaWithinItsError(t *testing.T) {
	for _, c := range curves() {
		a, random := lower(t, c.source).Atlas(), rand.New(rand.NewPCG(7, 8))
		for i := range a.Shapes {
			for k := range a.Shapes[i].Children {
				child := &a.Shapes[i].Children[k]
				cell := &a.Shapes[child.Shape]
				for range 200 {
					point := c.pointOf(cell, random)
					got := matrixOf(a, child).Apply(cell.Coordinates(point))
					if child.Formula != form.NoEdge {
						point[0], point[1] = c.maps[child.Formula](point[0], point[1])
					}
					for j, want := range a.Shapes[i].Coordinates(point) {
						// An error as large as the cube would be true, and of no use.
						if math.Abs(got[j]-want) > child.Error[j]+1e-9 || child.Error[j] > 0.25 {
							t.Fatalf("%.20s: child %d of cell %d gives coordinate %d as %v ± %v, want %v", c.source, k, i, j, got[j], child.Error[j], want)
						}
					}
				}
			}
		}
	}
}

func TestFitIsExactForQuadraticsAndHonestForOthers(t *testing.T) {
	quadratic := func(p []float64) float64 { return 3 - p[0] + 2*p[1] + 5*p[0]*p[0] - p[0]*p[1] + p[1]*p[1]/2 }
	wave := func(p []float64) float64 { return math.Sin(3*p[0] + p[1]) }
	for _, c := range curves() {
		a, random := lower(t, c.source).Atlas(), rand.New(rand.NewPCG(9, 10))
		for i := range a.Shapes {
			cell := &a.Shapes[i]
			fit := func(f func([]float64) float64) (slack, worst float64) {
				var values []float64
				for _, sample := range cell.Samples {
					values = append(values, f(sample[:]))
				}
				row := make([]float64, a.Width+1)
				slack = cell.Fit(values, row)
				for range 200 {
					point := c.pointOf(cell, random)
					worst = max(worst, math.Abs(form.Dot(row, cell.Coordinates(point))-f(point)))
				}
				return slack, worst
			}
			if slack, worst := fit(quadratic); max(slack, worst) > 1e-5 {
				t.Errorf("%.20s: cell %d fits a quadratic to %v, and claims %v", c.source, i, worst, slack)
			}
			if slack, worst := fit(wave); cell.Sowable && worst > slack+1e-12 {
				t.Errorf("%.20s: cell %d fits a wave to %v, and claims %v", c.source, i, worst, slack)
			}
		}
	}
}

package cpu

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/frondlab/frond/ifs/expr"
	"github.com/frondlab/frond/render/internal/device"
)

func between(random *rand.Rand, low, high float64) float32 {
	return float32(low + (high-low)*random.Float64())
}

// someGame has three maps, which keep the cube [-1, 1]^dim within itself if stretch is 1.
func someGame(random *rand.Rand, dim int, stretch float64) *device.Game {
	g := &device.Game{Dim: dim, StartBits: 4, Budget: 12 * device.BitCost}
	for range g.AddNode([]float64{0.5, 0.3, 0.2}) {
		for range dim {
			for range dim {
				g.Matrices = append(g.Matrices, between(random, -0.6*stretch, 0.6*stretch)/float32(dim))
			}
			g.Matrices = append(g.Matrices, between(random, -0.4, 0.4))
		}
	}
	for range dim << g.StartBits {
		g.Starts = append(g.Starts, float64(between(random, -1, 1)))
	}
	return g
}

func mustSow(t *rapid.T, s *device.Sowing) []float32 {
	points, err := Sow(t.Context(), s, nil)
	if err != nil {
		t.Fatal(err)
	}
	return points
}

func pointAt(s *device.Sowing, sown []float32, index uint32) []float32 {
	point := make([]float32, s.Game.Width())
	for k := range point {
		point[k] = sown[k*s.Size+int(index)]
	}
	return point
}

// applyRows rounds as device.Batch says.
func applyRows(rows, point []float32) (values []float32) {
	for row := range slices.Chunk(rows, len(point)+1) {
		sum := row[len(point)]
		for k, v := range point {
			sum += float32(row[k] * v)
		}
		values = append(values, sum)
	}
	return values
}

func TestSownPointsLieAtTheirAddresses(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		g := someGame(random, rapid.SampledFrom([]int{2, 2, 3, 7, device.MaxDim}).Draw(t, "dim"), 1)
		s := &device.Sowing{Game: g}
		for _, order := range []device.Order{device.Stratified, device.Random, device.Orbits} {
			s.Add(device.Cloud{Order: order, Count: rapid.Uint32Range(1, 600).Draw(t, "count"), Seed: random.Uint32()})
		}
		sown, size := mustSow(t, s), g.Dim*(g.Dim+1)
		for _, c := range s.Clouds {
			for lane := range c.Lanes() {
				var address device.Address
				stream := g.Decode(&c, lane, &address)
				want := make([]float32, g.Dim)
				for k := range want {
					want[k] = float32(g.Starts[int(address.Start)*g.Dim+k])
				}
				for _, edge := range slices.Backward(address.Edges[:address.Length]) {
					want = applyRows(g.Matrices[int(edge)*size:][:size], want)
				}
				for index := lane; index < c.Count; index += c.Lanes() {
					if got := pointAt(s, sown, c.First+index); !slices.Equal(got, want) {
						t.Fatalf("point %d of order %d is %v, want %v", index, c.Order, got, want)
					}
					want = applyRows(g.Matrices[int(g.Choose(0, stream.Next()))*size:][:size], want)
				}
			}
		}
	})
}

// curvedGame has two equally likely maps, each given as its x and its y. All its starts are at (1, 1).
func curvedGame(t *testing.T, maps [2][2]string) *device.Game {
	g := &device.Game{Dim: 2, StartBits: 1, Starts: []float64{1, 1, 1, 1}, Budget: 12 * device.BitCost}
	edges := g.AddNode([]float64{0.5, 0.5})
	for k, texts := range maps {
		var formulas []*expr.Formula
		for _, text := range texts {
			f, err := expr.Parse(text)
			if err != nil {
				t.Fatal(err)
			}
			formulas = append(formulas, f)
		}
		program, err := expr.Compile([]string{"x", "y"}, formulas...)
		if err != nil {
			t.Fatal(err)
		}
		g.Formulas, edges[k].Formula = append(g.Formulas, program), uint32(k)
	}
	return g
}

// The maps' attractor is y = x² over [0, 1]. A lead of the second and then the first takes it to
// the part over [1/2, 3/4], which the frame stretches to u from -1 to 1.
func TestACloudOfFormulasIsLedAndFramed(t *testing.T) {
	s := &device.Sowing{Game: curvedGame(t, [2][2]string{{"x/2", "y/4"}, {"(x + 1)/2", "(y + 2*x + 1)/4"}})}
	s.Add(device.Cloud{Count: 64, Lead: []uint32{1, 0}, Frame: [6]float64{8, 0, -5, 0, 1, 0}})
	sown, err := Sow(t.Context(), s, nil)
	if err != nil {
		t.Fatal(err)
	}
	var eighths [8]int
	for i := range uint32(64) {
		got := pointAt(s, sown, i)
		u := float64(got[0])
		v := (u + 5) * (u + 5) / 64
		near := func(a float32, b float64) bool { return math.Abs(float64(a)-b) < 1e-6 }
		if u <= -1 || u > 1 || !slices.EqualFunc(got, []float64{u, v, 2*u*u - 1, u * v, 2*v*v - 1}, near) {
			t.Fatalf("point %d is %v", i, got)
		}
		eighths[int(math.Ceil(4*u))+3]++
	}
	if eighths != [8]int{8, 8, 8, 8, 8, 8, 8, 8} {
		t.Errorf("the eighths of the cell hold %v", eighths)
	}
}

// The second map has no value anywhere, and it is the last for half of the points.
func TestAPointWithNoValueIsLost(t *testing.T) {
	s := &device.Sowing{Game: curvedGame(t, [2][2]string{{"(x + 1)/2", "(y + 1)/2"}, {"x", "sqrt(-y)"}})}
	s.Add(device.Cloud{Count: 64, Frame: [6]float64{1, 0, 0, 0, 1, 0}})
	sown, err := Sow(t.Context(), s, nil)
	if err != nil {
		t.Fatal(err)
	}
	counts := map[[device.CurvedWidth]float32]int{}
	for i := range uint32(64) {
		counts[[device.CurvedWidth]float32(pointAt(s, sown, i))]++
	}
	if counts[[...]float32{1, 1, 1, 1, 1}] != 32 || counts[[...]float32{device.Lost, device.Lost, 0, 0, 0}] != 32 {
		t.Errorf("the points are %v", counts)
	}
}

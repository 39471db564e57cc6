package gl

import (
	"image"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/frondlab/frond/ifs/expr"
	"github.com/frondlab/frond/render/internal/device"
	"github.com/frondlab/frond/render/internal/device/cpu"
)

// openAs opens the compute back end with the stages for a software driver, or those for a GPU.
func openAs(software bool) func() (device.Device, error) {
	return func() (device.Device, error) {
		d, err := OpenCompute()
		if err == nil {
			d.(*driver).info.Software = software
		}
		return d, err
	}
}

func mustOpen(t testing.TB, open func() (device.Device, error)) device.Device {
	t.Helper()
	d, err := open()
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(d.Close)
	return d
}

// eachDevice runs a test on every GL device, beside the processor's. Two that sow alike are both
// run, since they splat differently.
func eachDevice(t *testing.T, test func(t *testing.T, d, twin device.Device)) {
	for name, open := range map[string]func() (device.Device, error){
		"compute": openAs(true), "compute for a GPU": openAs(false), "vertex": OpenVertex,
	} {
		t.Run(name, func(t *testing.T) { test(t, mustOpen(t, open), mustOpen(t, cpu.Open)) })
	}
}

// rounds is all, or few in a short run. Each width of point compiles shaders of its own, which is
// most of these tests' time.
func rounds(all, few int) int {
	if testing.Short() {
		return few
	}
	return all
}

// A maker makes random games and batches from a seed.
type maker struct{ *rand.Rand }

func newMaker(seed int) maker { return maker{rand.New(rand.NewPCG(uint64(seed), 1))} }

func (m maker) between(low, high float64) float64 { return low + (high-low)*m.Float64() }

// graph makes the nodes, edges and starts of a game. Node 0 is made only of itself.
func (m maker) graph(dim, nodes, edges int) *device.Game {
	g := &device.Game{Dim: dim, StartBits: 1 + m.IntN(4), Budget: uint32(1+m.IntN(24)) * device.BitCost}
	for node := range nodes {
		chances, sum := make([]float64, edges), 0.0
		for k := range chances {
			chances[k] = float64(m.IntN(4) * m.IntN(50))
			sum += chances[k]
		}
		chances[m.IntN(edges)]++
		for k := range chances {
			chances[k] /= sum + 1
		}
		added := g.AddNode(chances)
		for k := range added {
			added[k].Formula = uint32(k)
			if node > 0 {
				added[k].Source = uint32(m.IntN(nodes))
			}
		}
	}
	for range nodes << g.StartBits * dim {
		g.Starts = append(g.Starts, m.between(-1, 1))
	}
	return g
}

// game makes maps that take the cube [-1, 1]^dim into itself.
func (m maker) game(dim, nodes, edges int) *device.Game {
	g := m.graph(dim, nodes, edges)
	for range len(g.Edges) * dim {
		for range dim {
			g.Matrices = append(g.Matrices, float32(m.between(-0.6, 0.6)/float64(dim)))
		}
		g.Matrices = append(g.Matrices, float32(m.between(-0.4, 0.4)))
	}
	return g
}

// formulaGame has a map for each pair of texts, in which every parameter has one value.
func (m maker) formulaGame(t testing.TB, parameter int64, texts ...string) *device.Game {
	t.Helper()
	compile := func(texts []string) *expr.Program {
		var formulas []*expr.Formula
		for _, text := range texts {
			f, err := expr.MustParse(text).Bind(func(string) (*big.Rat, error) { return big.NewRat(parameter, 1), nil }, "x", "y")
			if err != nil {
				t.Fatal(err)
			}
			formulas = append(formulas, f)
		}
		p, err := expr.Compile([]string{"x", "y"}, formulas...)
		if err != nil {
			t.Fatal(err)
		}
		return p
	}
	g := m.graph(2, 2, len(texts)/2)
	g.AllFormulas = compile(texts)
	for i := 0; i < len(texts); i += 2 {
		g.Formulas = append(g.Formulas, compile(texts[i:i+2]))
	}
	return g
}

// sowing has a Ruler, and then clouds of every other order.
func (m maker) sowing(g *device.Game, clouds, mostPoints int) *device.Sowing {
	s := &device.Sowing{Game: g}
	s.Add(device.Cloud{Order: device.Ruler, Count: 256})
	for i := range clouds {
		c := device.Cloud{Order: device.Order(i % 3), Count: uint32(1 + m.IntN(mostPoints)), Seed: m.Uint32()}
		if c.Order != device.Orbits {
			c.Node = uint32(m.IntN(len(g.Nodes)))
		}
		if g.Formulas != nil {
			c.Frame = [6]float64{0.5, 0.125, 0.25, -0.125, 0.75, 0}
			for range m.IntN(device.MaxLead + 1) {
				c.Lead = append(c.Lead, uint32(m.IntN(len(g.Edges))))
			}
		}
		s.Add(c)
	}
	return s
}

// batch has pieces in and around a canvas, which spill over their boxes. Some share a box and a tag.
func (m maker) batch(s *device.Sowing, c device.Canvas, pieces int, deep, palette bool) *device.Batch {
	b := &device.Batch{Sowing: s, Deep: deep}
	if palette {
		for range device.Shades {
			b.Palette = append(b.Palette, m.Uint32N(1<<24))
		}
	}
	var p device.Piece
	for i := range pieces {
		if i == 0 || m.IntN(3) > 0 {
			p = m.box(c.Bounds())
		}
		cloud := s.Clouds[m.IntN(len(s.Clouds))]
		skipped := m.Uint32N(cloud.Count)
		p.First, p.Count = cloud.First+skipped, 1+m.Uint32N(cloud.Count-skipped)
		b.Pieces = append(b.Pieces, p)
		scale := 1.0
		if cloud.Order == device.Ruler {
			scale = 1.0 / 256
		}
		row := func(middle, reach float64) {
			for range s.Game.Width() {
				b.Rows = append(b.Rows, float32(m.between(-reach, reach)*scale))
			}
			b.Rows = append(b.Rows, float32(middle))
		}
		row(float64(p.Size[0])/2, float64(p.Size[0]))
		row(float64(p.Size[1])/2, float64(p.Size[1]))
		if deep {
			row(device.Shades/2, 2*device.Shades)
			row(m.between(0.2, 1.2), 0.5)
			row(m.between(0, 1<<device.DepthBits), 1<<device.DepthBits/2)
		}
	}
	return b
}

func (m maker) box(bounds image.Rectangle) device.Piece {
	side := []int{4, 32, 64, 200}[m.IntN(4)]
	x := bounds.Min.X - side + m.IntN(bounds.Dx()+side+8)
	y := bounds.Min.Y - side + m.IntN(bounds.Dy()+side+8)
	return device.Piece{
		Origin: [2]int32{int32(x), int32(y)}, Size: [2]int32{int32(side - m.IntN(side)/2), int32(side - m.IntN(side)/2)},
		Tag: m.Uint32N(1 << 24),
	}
}

func (m maker) tile() image.Rectangle {
	return image.Rect(0, 0, 1+m.IntN(150), 1+m.IntN(150)).Add(image.Pt(m.IntN(400)-200, m.IntN(400)-200))
}

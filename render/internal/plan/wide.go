package plan

import (
	"math"
	"math/big"
	"sync"

	"github.com/frondlab/frond/render/internal/device"
	"github.com/frondlab/frond/render/internal/form"
)

// wideBits is the size, as a power of 2 in pixels, below which float64 places a part well enough.
// A larger part is wide: it has its rows in extended precision too.
const wideBits = 34

// magnitude is the most that some numbers can sum to.
func magnitude(row []float64) float64 { return reach(row) + math.Abs(row[len(row)-1]) }

// needsWidth reports whether rows are too large for float64. A value is only a colour, and may be.
func (p *planner) needsWidth(rows []float64) bool {
	for r := range p.rowCount {
		if r != device.RowValue && !(magnitude(p.row(rows, r)) < 1<<wideBits) {
			return true
		}
	}
	return false
}

// composeWide returns rows∘matrix.
func (p *planner) composeWide(rows, matrix []big.Float) []big.Float {
	stride := p.width + 1
	out := make([]big.Float, len(rows))
	var term big.Float
	for at := 0; at < len(rows); at += stride {
		row, to := rows[at:][:stride], out[at:][:stride]
		to[p.width].Set(&row[p.width])
		for k := range p.width {
			for j := 0; j < stride && row[k].Sign() != 0; j++ {
				factor := &matrix[k*stride+j]
				switch {
				case factor.Sign() == 0:
				case to[j].Sign() == 0:
					to[j].Mul(&row[k], factor)
				default:
					to[j].Add(&to[j], term.Mul(&row[k], factor))
				}
			}
		}
	}
	return out
}

// setWide gives a root its rows. Those too large for float64 are divided by a power of 2. If there
// are none such, the root is no longer wide.
func (p *planner) setWide(r *root, wide []big.Float) {
	stride := p.width + 1
	r.wide, r.powers = nil, [device.DeepRows]int{}
	var scaled big.Float
	// W comes first, since X and Y must be divided by as much.
	for i := p.rowCount - 1; i >= 0; i-- {
		row := wide[i*stride:][:stride]
		power := 0
		for j := range row {
			power = max(power, row[j].MantExp(nil))
		}
		if i < device.FlatRows && r.powers[device.RowW] > 0 {
			power = max(power, r.powers[device.RowW])
		}
		if power > wideBits && i != device.RowValue {
			r.wide, r.powers[i] = wide, power
		}
		for j := range row {
			v, _ := scaled.SetMantExp(&row[j], -r.powers[i]).Float64()
			r.rows[i*stride+j] = max(-1e100, min(v, 1e100))
		}
	}
}

// wideMatrices makes those of the atlas in extended precision, as they are needed.
type wideMatrices struct {
	atlas *form.Atlas
	bits  uint
	known sync.Map
}

func (w *wideMatrices) of(shape int32, k int) []big.Float {
	s := &w.atlas.Shapes[shape]
	c := &s.Children[k]
	if m, ok := w.known.Load(c); ok {
		return m.([]big.Float)
	}
	var edge *form.Edge
	if c.Edge != form.NoEdge {
		edge = &w.atlas.Form.Nodes[s.Node].Edges[c.Edge]
	}
	m := w.atlas.WideBetween(int(shape), c.Shape, edge, w.bits)
	w.known.Store(c, m)
	return m
}

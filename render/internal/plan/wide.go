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

// An abacus does extended-precision arithmetic on rows, for one goroutine. It uses its numbers
// again and again, since allocating them would cost more than the arithmetic.
type abacus struct {
	term, sum, scaled big.Float
	spare             [][]big.Float
}

// recycle takes back rows that nothing refers to any more.
func (a *abacus) recycle(rows []big.Float) { a.spare = append(a.spare, rows) }

// compose returns rows∘matrix, for rows of so many factors and a constant.
func (a *abacus) compose(rows, matrix []big.Float, width int) []big.Float {
	var out []big.Float
	if last := len(a.spare) - 1; last >= 0 {
		out, a.spare = a.spare[last], a.spare[:last]
	} else {
		out = make([]big.Float, len(rows))
	}
	stride := width + 1
	for at := 0; at < len(rows); at += stride {
		row, to := rows[at:][:stride], out[at:][:stride]
		for j := range to {
			to[j].SetPrec(0) // which makes it 0, and has it take the precision of what it is set to
			if j == width {
				to[j].Set(&row[width])
			}
			for k := range width {
				a.addProduct(&to[j], &row[k], &matrix[k*stride+j])
			}
		}
	}
	return out
}

func (a *abacus) addProduct(to, x, y *big.Float) {
	switch {
	case x.Sign() == 0 || y.Sign() == 0:
	case to.Sign() == 0:
		to.SetPrec(0).Mul(x, y)
	default:
		// A sum that is written over one of its terms would allocate.
		a.term.SetPrec(0).Mul(x, y)
		a.sum.SetPrec(0).Add(to, &a.term)
		to.SetPrec(0).Set(&a.sum)
	}
}

// shrunk returns x divided by 2 to a power. Unlike big.Float.Float64, it does not allocate.
func (a *abacus) shrunk(x *big.Float, power int) float64 {
	const bits = 62
	exponent := x.MantExp(nil)
	mantissa, _ := a.scaled.SetMantExp(x, bits-exponent).Int64()
	return math.Ldexp(float64(mantissa), exponent-bits-power)
}

// setWide gives a root its rows. Those too large for float64 are divided by a power of 2. If there
// are none such, the root is no longer wide.
func (p *planner) setWide(r *root, wide []big.Float, a *abacus) {
	stride := p.width + 1
	r.wide, r.powers = nil, [device.DeepRows]int{}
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
			r.rows[i*stride+j] = greater(-1e100, lesser(a.shrunk(&row[j], r.powers[i]), 1e100))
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

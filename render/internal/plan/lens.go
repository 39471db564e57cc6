package plan

import (
	"math"
	"math/big"

	"github.com/frondlab/frond/render/internal/device"
	"github.com/frondlab/frond/render/internal/form"
)

// edgeBias is added to each place in pixels, so that a line which lies on the edge of a pixel is
// not split by rounding.
const edgeBias = 1.0 / (1 << 12)

// toPixels returns, exactly, the rows that take the first node's state through a lens to the
// picture, with y down.
func (p *planner) toPixels(lens form.Matrix) [][]*big.Rat {
	rows := lens[:device.DeepRows].Exactly()
	for axis, edges := range [2][2]*big.Rat{{p.Window[0], p.Window[1]}, {p.Window[3], p.Window[2]}} {
		scale := new(big.Rat).Sub(edges[1], edges[0])
		scale.Quo(big.NewRat(int64([2]int{p.Size.X, p.Size.Y}[axis]), 1), scale)
		shift := new(big.Rat).Mul(scale, edges[0])
		shift.Sub(big.NewRat(1, 1/edgeBias), shift)
		for j, v := range rows[axis] {
			v.Mul(v, scale)
			v.Add(v, new(big.Rat).Mul(shift, rows[device.RowW][j]))
		}
	}
	frame, dim := p.Form.ExactFrame, p.Form.Dim
	out := form.NewMatrix(p.rowCount, dim).Exactly()
	for i, to := range out {
		to[dim].Set(rows[i][len(frame)])
		for k, from := range frame {
			for j := 0; j <= dim && rows[i][k].Sign() != 0; j++ {
				to[j].Add(to[j], new(big.Rat).Mul(rows[i][k], from[j]))
			}
		}
	}
	return out
}

// viewBits is about the base-2 logarithm of the largest number that rows give on the whole set.
func (p *planner) viewBits(rows [][]*big.Rat) int {
	bits, size := 0, 1.0
	for _, row := range rows {
		for _, v := range row {
			bits = max(bits, v.Num().BitLen()-v.Denom().BitLen()+1)
		}
	}
	for _, side := range p.Form.Nodes[0].Box {
		size = max(size, side.Size())
	}
	return bits + math.Ilogb(size) + 1
}

func rounded(rows [][]*big.Rat) form.Matrix {
	m := form.NewMatrix(len(rows), len(rows[0])-1)
	for i, row := range rows {
		for j, v := range row {
			m[i][j], _ = v.Float64()
		}
	}
	return m
}

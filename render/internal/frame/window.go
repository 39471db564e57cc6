package frame

import (
	"math/big"
	"strings"

	"github.com/frondlab/frond/render/internal/decimal"
	"github.com/frondlab/frond/render/scene"
)

// Edges lists a window as x0, x1, y0, y1.
func Edges(w *scene.Window) [4]*big.Rat { return [4]*big.Rat{w.X0, w.X1, w.Y0, w.Y1} }

// WindowText writes a window as the setting "window" takes it.
func WindowText(w *scene.Window) string {
	var edges []string
	for _, edge := range Edges(w) {
		edges = append(edges, decimal.Text(edge))
	}
	return strings.Join(edges, ",")
}

func difference(a, b *big.Rat) *big.Rat { return new(big.Rat).Sub(a, b) }

func toFloat(r *big.Rat) float64 {
	f, _ := r.Float64()
	return f
}

package explore

import (
	"fmt"
	"math"

	"github.com/frondlab/frond/render/internal/model"
)

// dimensionText gives the box dimension where a formula does, or else a bound.
func dimensionText(m *model.Model) string {
	switch dimension, sharp := m.Dimension(); {
	case math.IsNaN(dimension):
		return "unknown"
	case sharp:
		return fmt.Sprintf("%.3f", dimension)
	default:
		return fmt.Sprintf("≤ %.3f", dimension)
	}
}

package measure

import (
	"cmp"
	"fmt"
	"math"
	"math/big"

	"github.com/frondlab/frond/ifs"
	"github.com/frondlab/frond/ifs/interp"
	"github.com/frondlab/frond/render/scene"
)

// A graph is a function of x that has continuations, derivatives and an integral.
type graph interface {
	interp.Graph
	Slopes(order int) (interp.Graph, error)
	Integral() (interp.Graph, error)
}

// graphOf returns the scene's function of x, with all its values.
func graphOf(subject *scene.Subject) (graph, error) {
	k := kindOf(subject)
	f, err := subject.Function()
	switch {
	case err == nil && !k.carriesDerivatives:
		return f, nil
	case subject.System() != nil:
		return interp.NewCurve(subject.System())
	case k.onFractal:
		return nil, ErrNotOnLine
	}
	return nil, fmt.Errorf("this is not the graph of a function: %w", err)
}

// forCalculus returns the graph to differentiate or integrate. That is the scene's function
// with one value, if it has one, since a curve has only a first derivative.
func forCalculus(subject *scene.Subject, g graph) graph {
	if f, err := subject.Function(); err == nil {
		return f
	}
	return g
}

// ownDomain returns the interval of the function itself, and not of a continuation.
func ownDomain(g interp.Graph) (from, to *big.Rat) {
	from, to, _ = g.Domain(ifs.Address{}) // only a word can be at fault
	return from, to
}

// sizeOf bounds the function's absolute value. Of several values it takes the smallest bound,
// so that each gets enough places.
func sizeOf(subject *scene.Subject, g graph) float64 {
	if f, ok := g.(*interp.Function); ok {
		return cmp.Or(f.Size(), 1)
	}
	box, _ := subject.System().Bounds()
	least := math.Inf(1)
	for axis := 1; axis < subject.Coordinates(); axis++ {
		size := max(-box.Min[axis], box.Max[axis])
		least = min(least, cmp.Or(size, 1))
	}
	return least
}

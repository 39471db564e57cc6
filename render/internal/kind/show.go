package kind

import (
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/frondlab/frond/ifs"
	"github.com/frondlab/frond/ifs/interp"
	"github.com/frondlab/frond/render/internal/form"
	"github.com/frondlab/frond/render/internal/model"
)

// Shows lists the choices for the key "show", which every kind takes.
var Shows = []string{"set", "derivative", "integral", "domains"}

// maxDiagramRows bounds a diagram of domains.
const maxDiagramRows = 256

// show replaces a function by its derivative or its integral, if the scene asks. A diagram of
// domains depends on the view as well, so Diagram makes that later.
func show(b *builder) error {
	v, given := b.keys["show"]
	if !given {
		return nil
	}
	what, err := v.OneOf(Shows...)
	if err != nil || what == "set" {
		return err
	}
	f, err := b.model.Function()
	if err != nil {
		return v.Errorf("this needs a function of x with one value: %w", err)
	}
	switch what {
	case "domains":
		return nil
	case "integral":
		f, err = f.Antiderivative()
	case "derivative":
		f, err = boundedDerivative(f)
	}
	if err != nil {
		return v.Errorf("there is no %s to show: %w", what, err)
	}
	*b.model = flatGraphOf(b.model)
	b.asFunction(f)
	return nil
}

func boundedDerivative(f *interp.Function) (*interp.Function, error) {
	derivative, err := f.Derivative()
	if err == nil && derivative.Size() > 1e300 {
		return nil, errors.New("some scaling factors outweigh their cells' widths, so the derivative is unbounded")
	}
	return derivative, err
}

// flatGraphOf starts the model of a graph that is derived from m's function. It keeps what says
// where that came from, and drops the maps, the data and the traits of m's own set.
func flatGraphOf(m *model.Model) model.Model {
	return model.Model{
		Kind:        m.Kind,
		Name:        m.Name,
		Traits:      model.Traits{Graph: true},
		Local:       m.Local,
		Function:    m.Function,
		Letters:     m.Letters,
		Labels:      m.Labels,
		Coordinates: 2,
		Axes:        [3]int{1, 2},
		Rounded:     m.Rounded,
	}
}

// Diagram makes a model with a line for the domain of each continuation of a function, as in
// Barnsley and Vince's Figure 8. It has the words up to a depth, or those that begin an address.
func Diagram(of *model.Model, depth int, address *ifs.Address) (*model.Model, error) {
	f, err := of.Function()
	if err != nil {
		return nil, err
	}
	words := diagramWords(of.Letters, depth, address)
	if len(words) > maxDiagramRows {
		return nil, fmt.Errorf("a diagram has room for %d domains; lower the depth, or give one `address`", maxDiagramRows)
	}
	segments := make([][3]float64, len(words))
	for i, word := range words {
		from, to, err := f.Domain(ifs.Address{Prefix: word})
		if err != nil {
			return nil, err
		}
		left, _ := from.Float64()
		right, _ := to.Float64()
		segments[i] = [3]float64{left, right, -float64(i + 1)}
	}
	diagram := flatGraphOf(of)
	diagram.Rows = words
	diagram.Form = sync.OnceValues(func() (*form.Form, error) { return form.OfSegments(segments) })
	return &diagram, nil
}

// diagramWords lists the rows of a diagram, shortest first. It stops soon after they are too many.
func diagramWords(letters, depth int, address *ifs.Address) []ifs.Word {
	const periodsShown = 4
	words := []ifs.Word{{}}
	if address != nil {
		longest := address.First(len(address.Prefix) + periodsShown*len(address.Period))
		for i := range longest {
			words = append(words, longest[:i+1])
		}
		return words
	}
	for i := 0; i < len(words) && len(words[i]) < depth && len(words) <= maxDiagramRows; i++ {
		for n := range letters {
			words = append(words, append(slices.Clip(words[i]), n))
		}
	}
	return words
}

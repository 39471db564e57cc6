package measure

import (
	"fmt"

	"github.com/frondlab/frond/render/scene"
)

// A kind is what sets one kind of scene apart, for measuring. Most kinds need nothing of their
// own. Each that does has a file, kind_NAME.go, and a case in kindOf.
type kind struct {
	// maps lists the maps.
	maps func(*scene.Subject) []Map
	// addFacts adds the facts that only this kind has.
	addFacts func(*Facts, *scene.Subject)
	// valueName names the value of an index from 1; that of index 0 is y.
	valueName func(index int) string
	// carriesDerivatives is set if the system has the function's derivatives as further values.
	carriesDerivatives bool
	// onFractal is set if the function has values at the vertices of a fractal.
	onFractal bool
}

// kindOf is the only place that asks which kind a scene has.
func kindOf(subject *scene.Subject) kind {
	k := kind{
		maps:      mapsOf,
		addFacts:  func(*Facts, *scene.Subject) {},
		valueName: func(index int) string { return fmt.Sprint("y", index+1) },
	}
	// A scene that shows a derivative or an integral keeps the name of its kind, but no longer
	// has that kind's system. So the system decides, wherever it is needed.
	switch {
	case subject.Field() != nil:
		k.maps = fractalMaps
		k.addFacts = addFractal
		k.onFractal = true
	case subject.Local() != nil:
		k.addFacts = addContraction
	case subject.Kind() == "polynomial":
		k.valueName = derivativeName
		k.carriesDerivatives = true
	case subject.Kind() == "super":
		k.maps = poolMaps
	}
	return k
}

package scene

import (
	"slices"

	"github.com/frondlab/frond/ifs"
	"github.com/frondlab/frond/ifs/analytic"
	"github.com/frondlab/frond/ifs/interp"
	"github.com/frondlab/frond/ifs/local"
	"github.com/frondlab/frond/ifs/pcf"
	"github.com/frondlab/frond/render/internal/model"
)

// A Subject is the mathematics of a scene. It is immutable.
type Subject model.Handle

func (s *Subject) model() *model.Model { return (*model.Handle)(s).Layers()[0].Model }

// Kind is that of the scene.
func (s *Subject) Kind() string { return s.model().Kind }

// System returns the affine system, or nil if the scene is not one.
func (s *Subject) System() *ifs.System { return s.model().System }

// Formulas returns the system of a scene of kind "analytic", and otherwise nil.
func (s *Subject) Formulas() *analytic.System { return s.model().Formulas }

// Local returns the system of a scene of kind "local", and otherwise nil.
func (s *Subject) Local() *local.System { return s.model().Local }

// Field returns the function of a scene of kind "pcf", and otherwise nil.
func (s *Subject) Field() *pcf.Function { return s.model().Field }

// Function returns the function of x whose graph is the attractor, or says why there is none.
// For one with several values, or whose maps are not triangular, give System to interp.NewCurve.
func (s *Subject) Function() (*interp.Function, error) { return s.model().Function() }

// Maps returns the scene's affine maps, if it has any. They may have domains or a table of which
// may follow which, where System is nil.
func (s *Subject) Maps() []ifs.Map { return slices.Clone(s.model().Maps) }

// Coordinates is the number of a point's coordinates that can be shown.
func (s *Subject) Coordinates() int { return s.model().Coordinates }

// Overlays returns the subjects that are laid over this one.
func (s *Subject) Overlays() (overlays []*Subject) {
	for _, l := range (*model.Handle)(s).Layers()[1:] {
		overlays = append(overlays, (*Subject)(model.NewHandle(l)))
	}
	return overlays
}

// Name is the value of the scene's key "name", or else the name of its file.
func (s *Subject) Name() string { return s.model().Name }

// Rounded reports whether an irrational number was rounded to make the subject.
func (s *Subject) Rounded() bool { return s.model().Rounded }

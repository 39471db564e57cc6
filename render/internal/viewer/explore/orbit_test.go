package explore

import (
	"strings"
	"testing"
)

func TestADragOrbitsASceneInSpace(t *testing.T) {
	e := editor(t, "pcf-figure-3")
	e.keys("v l")
	e.Move(300, 300)
	e.Press()
	e.Move(350, 325)
	e.Release()
	_, view, err := e.Scene().Build(0)
	if c := view.Camera; err != nil || view.Axes != [3]int{1, 2, 3} || c.Azimuth != -60-50*degreesPerPoint || c.Elevation != 25+25*degreesPerPoint || c.Perspective == 0 {
		t.Errorf("got %+v on %v: %v", c, view.Axes, err)
	}
	e.Key("v")
	if e.Box(e.view) != nil || e.Edited() {
		t.Error("the flat view has a box, or looking was an edit")
	}
}

func TestEveryKindTakesEveryKeyAndSlider(t *testing.T) {
	for _, name := range strings.Fields("weierstrass super-figure-1 figure-8 local-hermite local-set hidden-variable pcf-figure-6 bezier") {
		e := editor(t, name)
		e.keys("+ s c v l o f - r tab")
		e.Move(300, 300)
		e.RightClick()
		e.Handles()
		for _, s := range e.sliders() {
			s.set(0.31)
			if !e.Edited() {
				t.Errorf("%s: %s changes nothing: %s", name, s.label, e.Message())
			}
		}
		if _, _, err := e.Scene().Build(0); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}

package scene

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/frondlab/frond/render/internal/form"
	"github.com/frondlab/frond/render/internal/model"
)

// A Camera looks at the middle of a scene in space, with the third axis up.
type Camera struct {
	// Azimuth turns it anticlockwise from the first axis, and Elevation raises it, in degrees.
	Azimuth, Elevation float64
	// Perspective is the angle that the scene fills, in degrees. At 0 it is orthographic.
	Perspective float64
	// Wall is "x", "y" or "z" to project the set along that axis onto the far wall, or "".
	Wall string
}

var (
	defaultCamera  = Camera{Azimuth: -60, Elevation: 25}
	cameraDefaults = map[string]string{"camera": "-60,25", "perspective": "0"}
)

func (c *Camera) read(n *numbers, key string, v value) (err error) {
	switch key {
	case "camera":
		var angles []float64
		if angles, err = n.reals(v, 2, "azimuth,elevation", -1e6, 1e6); err == nil {
			c.Azimuth = angles[0]
			c.Elevation, err = n.real(v.list[1], -90, 90)
		}
	case "perspective":
		if len(v.list) == 1 {
			v = v.list[0]
		}
		c.Perspective, err = n.real(v, 0, 90)
	case "wall":
		if c.Wall, err = v.oneOf("x", "y", "z", "none"); c.Wall == "none" {
			c.Wall = ""
		}
	}
	return err
}

func readAxes(v value) (axes [3]int, err error) {
	if v.list == nil {
		v = v.split()
	}
	if len(v.list) == 0 {
		v.list = []value{v}
	}
	for i, item := range v.list {
		name := strings.ToLower(item.text)
		axis, _ := strconv.Atoi(name)
		axis = cmp.Or(axis, slices.Index([]string{"x", "y", "z"}, name)+1)
		if len(v.list) < 2 || len(v.list) > 3 || axis < 1 || axis > form.MaxDim || slices.Contains(axes[:], axis) {
			return axes, v.errorf("expected two or three different coordinates, as x,y,z or by number from 1, but found %s", item.found())
		}
		axes[i] = axis
	}
	return axes, nil
}

// chooseAxes takes the kind's own, or all three if the scene has a camera.
func (s *Scene) chooseAxes(view *View, m *model.Model) error {
	lens := slices.IndexFunc([]string{"camera", "perspective", "wall"}, func(key string) bool { return s.view[key].place != "" })
	if view.Axes == [3]int{} {
		if view.Axes = m.Axes; lens >= 0 && m.Axes[2] == 0 && m.Coordinates > 2 {
			view.Axes = [3]int{1, 2, 3}
		}
	}
	if slices.Max(view.Axes[:]) > m.Coordinates {
		return s.view["axes"].errorf("this scene has %d coordinates", m.Coordinates)
	}
	if lens >= 0 && m.Coordinates < 3 {
		return s.view[[]string{"camera", "perspective", "wall"}[lens]].errorf("this scene lies in the plane")
	}
	return nil
}

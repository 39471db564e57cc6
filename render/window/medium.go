//go:build cgo && !egl

package window

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/go-gl/glfw/v3.3/glfw"

	"github.com/frondlab/frond/render/internal/device/cpu"
	"github.com/frondlab/frond/render/internal/device/gl"
	"github.com/frondlab/frond/render/internal/viewer/live"
)

// chooseBackend settles "auto" by the window's driver. The cpu back end is several times
// faster than a driver that runs shaders on the processor.
func chooseBackend(wanted string, driver gl.Info) string {
	switch {
	case wanted != "" && wanted != "auto":
		return wanted
	case driver.Software:
		return "cpu"
	case driver.Compute:
		return "compute"
	}
	return "vertex"
}

// openMedium opens the viewer's back end.
func (v *viewer) openMedium() (live.Medium, error) {
	if v.backend == "cpu" {
		processor, err := cpu.Open()
		if err != nil {
			return nil, err
		}
		return live.OnHost(processor), nil
	}
	// GLFW makes a context only with a window. The other hints are still those of the first.
	glfw.WindowHint(glfw.Visible, glfw.False)
	unseen, err := glfw.CreateWindow(1, 1, "", nil, v.window)
	if unseen == nil {
		return nil, fmt.Errorf("cannot open a second OpenGL context: %w; try `backend cpu`", cmp.Or(err, errors.New("the driver refused")))
	}
	easel, err := v.screen.OpenEasel(v.backend, unseen.MakeContextCurrent, glfw.DetachCurrentContext)
	if err != nil {
		return nil, err
	}
	return live.OnEasel(easel), nil
}

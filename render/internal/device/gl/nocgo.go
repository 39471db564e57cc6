//go:build !cgo

package gl

import (
	"errors"

	"github.com/frondlab/frond/render/internal/device"
)

var errNoGL = errors.New("no OpenGL: this frond was built without cgo; install a C compiler and build it with CGO_ENABLED=1, or use `backend cpu`")

// Probe fails in a build without cgo.
func Probe() (Info, error) { return Info{}, errNoGL }

// OpenCompute fails in a build without cgo.
func OpenCompute() (device.Device, error) { return nil, errNoGL }

// OpenVertex fails in a build without cgo.
func OpenVertex() (device.Device, error) { return nil, errNoGL }

package engine

import (
	"errors"
	"testing"

	"github.com/frondlab/frond/render/internal/device/gl"
)

func TestAutoTakesOnlyAHardwareGPU(t *testing.T) {
	for _, c := range []struct {
		info gl.Info
		err  error
		want string
		warn bool
	}{
		{gl.Info{Compute: true}, nil, "compute", false},
		{gl.Info{}, nil, "vertex", false},
		{gl.Info{Compute: true, Software: true}, nil, "cpu", true},
		{gl.Info{}, errors.New("no OpenGL"), "cpu", true},
	} {
		if got, fault := choose(c.info, c.err); got != c.want || (fault != nil) != c.warn {
			t.Errorf("%+v, %v: got %s and %v, want %s", c.info, c.err, got, fault, c.want)
		}
	}
}

package engine

import (
	"errors"
	"testing"

	"github.com/frondlab/frond/render/internal/gpu"
)

func TestAutoTakesOnlyAHardwareGPU(t *testing.T) {
	for _, c := range []struct {
		info gpu.Info
		err  error
		want string
	}{
		{gpu.Info{Compute: true}, nil, "compute"},
		{gpu.Info{}, nil, "vertex"},
		{gpu.Info{Compute: true, Software: true}, nil, "cpu"},
		{gpu.Info{}, errors.New("no OpenGL"), "cpu"},
	} {
		if got := choose(c.info, c.err); got != c.want {
			t.Errorf("%+v, %v: got %s, want %s", c.info, c.err, got, c.want)
		}
	}
}

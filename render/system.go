package render

import (
	"fmt"

	"github.com/frondlab/frond/render/internal/device/gl"
	"github.com/frondlab/frond/render/internal/engine"
)

// Auto names the back end that "auto" takes on this machine.
func Auto() string { return engine.Auto() }

// DescribeGL opens an OpenGL context, and returns lines that describe it for a
// person to read. If there is none, the error says what to install.
func DescribeGL() ([]string, error) {
	info, err := gl.Probe()
	if err != nil {
		return nil, err
	}
	kind := "a hardware GPU"
	if info.Software {
		kind = "a software driver, not a GPU"
	}
	lines := []string{
		fmt.Sprintf("OpenGL %s, through %s", info.Version, info.Platform),
		fmt.Sprintf("%s, from %s: %s", info.Renderer, info.Vendor, kind),
	}
	if !info.Compute {
		return append(lines, "no compute shaders, which need OpenGL 4.3"), nil
	}
	return append(lines, fmt.Sprintf("storage buffers of %d MiB, uniform blocks of %d KiB, %d KiB shared in a workgroup",
		info.StorageBytes>>20, info.UniformBytes>>10, info.SharedBytes>>10)), nil
}

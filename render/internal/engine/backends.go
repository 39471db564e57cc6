package engine

import (
	"os"
	"path/filepath"
	"runtime"
	"slices"

	"github.com/frondlab/frond/render/internal/cpu"
	"github.com/frondlab/frond/render/internal/gpu"
	"github.com/frondlab/frond/render/internal/kernel"
)

// Backends opens back ends as scenes ask for them, and keeps them open. The zero
// value is ready. One goroutine at a time may use it.
type Backends struct {
	opened map[string]*opening
	// Wrap, if set, stands between the engine and each back end.
	Wrap func(kernel.Backend) kernel.Backend
}

// An opening is a back end that is ready once done is closed.
type opening struct {
	done    chan struct{}
	name    string
	backend kernel.Backend
	err     error
}

// open starts to open a back end, and returns nil for the reference.
func (b *Backends) open(name string) *opening {
	if name == "reference" {
		return nil
	}
	if b.opened[name] == nil {
		o := &opening{done: make(chan struct{}), name: name}
		go func() {
			defer close(o.done)
			if name == "" || name == "auto" {
				o.name = Auto()
			}
			if o.backend, o.err = openers[o.name](); o.err == nil && b.Wrap != nil {
				o.backend = b.Wrap(o.backend)
			}
		}()
		if b.opened == nil {
			b.opened = map[string]*opening{}
		}
		b.opened[name] = o
	}
	return b.opened[name]
}

var openers = map[string]func() (kernel.Backend, error){
	"compute": gpu.OpenCompute,
	"vertex":  gpu.OpenVertex,
	"cpu":     cpu.Open,
}

// Auto names the back end that "auto" means here: shaders on a hardware GPU, and
// otherwise the CPU kernel, which is faster than any software driver.
func Auto() string {
	if !mayHaveGPU() {
		return "cpu"
	}
	return choose(gpu.Probe())
}

func choose(info gpu.Info, err error) string {
	switch {
	case err != nil || info.Software:
		return "cpu"
	case info.Compute:
		return "compute"
	}
	return "vertex"
}

// mayHaveGPU saves loading a software driver on a Linux machine that has no
// device for a hardware one.
func mayHaveGPU() bool {
	if runtime.GOOS != "linux" {
		return true
	}
	nodes, _ := filepath.Glob("/dev/dri/*") // fails only on a bad pattern
	return len(nodes) > 0 || slices.ContainsFunc([]string{"/dev/nvidiactl", "/dev/dxg", "/dev/mali0", "/dev/nvhost-gpu"},
		func(path string) bool {
			_, err := os.Stat(path)
			return err == nil
		})
}

// Close closes every back end.
func (b *Backends) Close() {
	for _, o := range b.opened {
		if <-o.done; o.err == nil {
			o.backend.Close()
		}
	}
	b.opened = nil
}

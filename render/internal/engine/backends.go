package engine

import (
	"fmt"

	"github.com/frondlab/frond/render/internal/device"
	"github.com/frondlab/frond/render/internal/device/cpu"
	"github.com/frondlab/frond/render/internal/device/gl"
)

// Backends opens back ends as scenes ask for them, and keeps them open. The zero
// value is ready. One goroutine at a time may use it; Renderer.Turn sees to that.
type Backends struct {
	opened map[string]*opening
	turns  turns
	// Wrap, if set, stands between the engine and each back end.
	Wrap func(device.Device) device.Device
	// Probe, if set, describes the machine's GPU to "auto".
	Probe func() (gl.Info, error)
}

// An opening is a back end that is ready once done is closed.
type opening struct {
	owner   *Backends
	wanted  string // the scene's word for it
	done    chan struct{}
	name    string
	backend device.Device
	err     error
	// fault is why "auto" has the CPU on a machine that may have a GPU.
	fault error
}

// open starts to open a back end, and returns nil for the reference. What failed
// before is tried afresh.
func (b *Backends) open(wanted string) *opening {
	switch wanted {
	case "reference":
		return nil
	case "":
		wanted = "auto"
	}
	if o := b.opened[wanted]; o != nil && !o.failed() {
		return o
	}
	o := &opening{owner: b, wanted: wanted, done: make(chan struct{})}
	go func() {
		defer close(o.done)
		name := wanted
		if wanted == "auto" {
			name, o.fault = auto(b.Probe)
		}
		if o.start(name); o.err != nil && o.canFallBack() {
			o.fallBack(o.err)
		}
	}()
	if b.opened == nil {
		b.opened = map[string]*opening{}
	}
	b.opened[wanted] = o
	return o
}

var openers = map[string]func() (device.Device, error){
	"compute": gl.OpenCompute,
	"vertex":  gl.OpenVertex,
	"cpu":     cpu.Open,
}

func (o *opening) start(name string) {
	o.name = name
	if o.backend, o.err = openers[name](); o.err == nil && o.owner.Wrap != nil {
		o.backend = o.owner.Wrap(o.backend)
	}
}

func (o *opening) failed() bool {
	select {
	case <-o.done:
		return o.err != nil
	default:
		return false
	}
}

// Auto names the back end that "auto" means here: shaders on a hardware GPU, and
// otherwise the CPU kernel, which starts at once and beats a software driver on all but long
// runs of formulas or of maps in space.
func Auto() string {
	name, _ := auto(nil)
	return name
}

// auto also says why it passed over a GPU.
func auto(probe func() (gl.Info, error)) (name string, fault error) {
	switch {
	case probe != nil:
		return choose(probe())
	case mayHaveGPU():
		return choose(gl.Probe())
	}
	return "cpu", nil
}

func choose(info gl.Info, err error) (name string, fault error) {
	switch {
	case err != nil:
		return "cpu", err
	case info.Software:
		return "cpu", fmt.Errorf("OpenGL has only a software driver, %s; install the GPU's own", info.Renderer)
	case info.Compute:
		return "compute", nil
	}
	return "vertex", nil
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

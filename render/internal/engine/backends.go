package engine

import (
	"cmp"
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
	// Wrap, if set, stands between the engine and each device, so that a test can make it fail.
	Wrap func(device.Device) device.Device
	// Probe, if set, takes the place of gl.Probe in telling "auto" of the machine's GPU.
	Probe func() (gl.Info, error)
}

// An opening is a back end that is ready once done is closed.
type opening struct {
	owner  *Backends
	wanted string // the scene's word for it
	done   chan struct{}
	name   string // the back end that it came to
	device device.Device
	err    error
	// fault is why "auto" has the CPU on a machine that may have a GPU.
	fault error
}

// open starts to open the device of a back end, unless it is open. What failed before is tried
// afresh.
func (b *Backends) open(wanted string) *opening {
	wanted = cmp.Or(wanted, "auto")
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
		o.start(name)
		if o.err != nil && o.canFallBack() {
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
	o.device, o.err = openers[name]()
	if o.err == nil && o.owner.Wrap != nil {
		o.device = o.owner.Wrap(o.device)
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
// otherwise the CPU, which starts at once. A software driver beats it only on long runs of
// formulas or of maps in space.
func Auto() string {
	name, _ := auto(nil)
	return name
}

// auto is Auto, and also says why it passed over a GPU.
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
		<-o.done
		if o.err == nil {
			o.device.Close()
		}
	}
	b.opened = nil
}

package engine

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/frondlab/frond/render/scene"
)

func (o *opening) canFallBack() bool { return o.wanted == "auto" && o.name != "cpu" }

// fallBack opens the CPU in place of a device that failed. It stays until the back ends are
// closed, so that a film does not meet the same fault in every frame.
func (o *opening) fallBack(fault error) {
	o.fault = fault
	o.start("cpu")
}

// use gives the drawing a back end that is open.
func (d *Drawing) use(o *opening) {
	d.opening = o
	d.Device = o.device
	d.BackendName = o.name
	d.DeviceName = o.device.Name()
	if o.fault != nil {
		oneLine := strings.Join(strings.Fields(o.fault.Error()), " ")
		d.Warnings = append(d.Warnings, "fell back to the cpu back end: "+oneLine)
	}
}

// replaceDevice answers an error in drawing. It returns nil if the CPU has taken over,
// and should draw the same part again. Wrong counts are a fault like any other: they
// are the only sign that some drivers give of a reset.
func (d *Drawing) replaceDevice(ctx context.Context, fault error) error {
	o := d.opening
	_, badScene := errors.AsType[*scene.Error](fault)
	if badScene || ctx.Err() != nil || o == nil || o.name == "cpu" {
		return fault
	}
	// After a reset or a want of memory, GL promises nothing of a context.
	o.device.Close()
	if !o.canFallBack() {
		o.err = withAdvice(fault)
		return o.err
	}
	o.fallBack(fault)
	if o.err != nil {
		return errors.Join(fault, o.err)
	}
	d.use(o)
	return nil
}

// withAdvice suggests another back end, unless the fault does so already.
func withAdvice(fault error) error {
	if strings.Contains(fault.Error(), "`backend") {
		return fault
	}
	return fmt.Errorf("%w; try `backend cpu`", fault)
}

package engine

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/frondlab/frond/render/scene"
)

func (o *opening) canFallBack() bool { return o.wanted == "auto" && o.name != "cpu" }

// fallBack holds until the back ends are closed, so that a film does not meet the
// same fault in every frame.
func (o *opening) fallBack(fault error) {
	o.fault = fault
	o.start("cpu")
}

// use gives the drawing a back end that is open.
func (d *Drawing) use(o *opening) {
	d.opening, d.BackendName, d.Backend, d.Device = o, o.name, o.backend, o.backend.Name()
	if o.fault != nil {
		reason := strings.Join(strings.Fields(o.fault.Error()), " ")
		d.Warnings = append(d.Warnings, "fell back to the cpu back end: "+reason)
	}
}

// replaceBackend answers an error in drawing. It returns nil if the CPU has taken over,
// and should draw the same part again. Wrong counts are a fault like any other: they
// are the only sign that some drivers give of a reset.
func (d *Drawing) replaceBackend(ctx context.Context, err error) error {
	o := d.opening
	if _, badScene := errors.AsType[*scene.Error](err); badScene || ctx.Err() != nil || o == nil || o.name == "cpu" {
		return err
	}
	// After a reset or a want of memory, GL promises nothing of a context.
	o.backend.Close()
	if !o.canFallBack() {
		if o.err = err; !strings.Contains(err.Error(), "--backend") {
			o.err = fmt.Errorf("%w; try --backend cpu", err)
		}
		return o.err
	}
	if o.fallBack(err); o.err != nil {
		return errors.Join(err, o.err)
	}
	d.use(o)
	return nil
}

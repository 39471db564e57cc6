package engine

// Picture and Renderer have no exported fields, so package render can define its
// own types as these and promise nothing of what is inside, while package verify
// converts them back.

// A Picture holds a Drawing.
type Picture struct{ drawing *Drawing }

// NewPicture wraps a drawing.
func NewPicture(d *Drawing) *Picture { return &Picture{d} }

// Drawing unwraps it.
func (p *Picture) Drawing() *Drawing { return p.drawing }

// A Renderer holds Backends.
type Renderer struct{ backends Backends }

// Backends unwraps them.
func (r *Renderer) Backends() *Backends { return &r.backends }

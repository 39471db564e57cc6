// Package gl is the only package that calls OpenGL. It opens contexts that
// need no window, implements the back ends that run in shaders, and draws in the viewer's window.
//
// A context belongs to one locked thread. But for those of a Screen, exported functions
// may be called from any goroutine and hand their work to that thread; unexported ones that
// call GL must already be on it.
//
// With FROND_GL_DEBUG=1 in the environment, the driver's messages are printed
// as they happen, with the stack of the call that caused them.
package gl

// Info describes a GL context.
type Info struct {
	Platform string // how the context was opened
	Vendor   string
	Renderer string
	Version  string
	Software bool // the driver runs on the processor
	Compute  bool // compute shaders are available

	StorageBytes int64 // the largest storage buffer
	UniformBytes int   // the largest uniform block
	SharedBytes  int   // shared memory for a workgroup
}

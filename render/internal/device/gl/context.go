//go:build cgo

package gl

import (
	"errors"
	"fmt"
	"os"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"sync"
	"unsafe"

	"github.com/go-gl/gl/v4.1-core/gl"
)

var binding struct {
	sync.Once
	err error
}

// bind loads the GL functions, once for the process. The 4.1 binding loads on
// macOS, and has the compute calls as optional functions.
func bind(address func(name string) unsafe.Pointer) error {
	binding.Do(func() { binding.err = gl.InitWithProcAddrFunc(address) })
	if binding.err != nil {
		return fmt.Errorf("the OpenGL driver lacks %w; %s", binding.err, installAdvice)
	}
	return nil
}

// start readies the context that is current on this thread.
func (c *glContext) start(platform string, address func(name string) unsafe.Pointer) error {
	if err := bind(address); err != nil {
		return err
	}
	c.info, c.programs = describe(platform), map[variant]uint32{}
	c.mostTexels = integer(gl.MAX_TEXTURE_BUFFER_SIZE)
	// No shader has attributes, but a draw needs a vertex array.
	var array uint32
	gl.GenVertexArrays(1, &array)
	gl.BindVertexArray(array)
	if c.info.Compute && os.Getenv("FROND_GL_DEBUG") != "" {
		printDriverMessages()
	}
	return nil
}

// A glContext is a GL context and the thread that owns it.
type glContext struct {
	info     Info
	calls    chan func()
	closed   chan struct{}
	programs map[variant]uint32
	// mostTexels is the length of the longest buffer texture.
	mostTexels int
}

// An opener makes a context current on the calling thread, and says how.
type opener func() (platform string, release func(), err error)

func openContext(open opener) (*glContext, error) {
	c := &glContext{calls: make(chan func()), closed: make(chan struct{})}
	opened := make(chan error)
	go c.serve(open, opened)
	if err := <-opened; err != nil {
		return nil, err
	}
	return c, nil
}

func (c *glContext) serve(open opener, opened chan<- error) {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	defer close(c.closed)
	platform, release, err := open()
	if err != nil {
		opened <- err
		return
	}
	defer release()
	if err := c.start(platform, procAddress); err != nil {
		opened <- err
		return
	}
	opened <- nil
	for call := range c.calls {
		call()
	}
}

// do runs f on the context's thread, and reports any GL error that it left.
func (c *glContext) do(what string, f func() error) error {
	done := make(chan error)
	c.calls <- func() { done <- errors.Join(f(), pendingError(what)) }
	return <-done
}

// Close destroys the context, and with it every object that it holds.
func (c *glContext) Close() {
	close(c.calls)
	<-c.closed
}

// Name is that of the driver.
func (c *glContext) Name() string { return c.info.Renderer }

// Probe opens a context, describes it, and closes it.
func Probe() (Info, error) {
	c, err := openContext(openNative)
	if err != nil {
		return Info{}, err
	}
	defer c.Close()
	return c.info, nil
}

func describe(platform string) Info {
	text := func(name uint32) string { return gl.GoStr(gl.GetString(name)) }
	info := Info{
		Platform: platform, Vendor: text(gl.VENDOR), Renderer: text(gl.RENDERER), Version: text(gl.VERSION),
		Compute:      integer(gl.MAJOR_VERSION)*10+integer(gl.MINOR_VERSION) >= 43,
		UniformBytes: integer(gl.MAX_UNIFORM_BLOCK_SIZE),
	}
	info.Software = slices.ContainsFunc(
		[]string{"llvmpipe", "softpipe", "swiftshader", "software", "basic render"},
		func(name string) bool { return strings.Contains(strings.ToLower(info.Renderer), name) })
	if info.Compute {
		gl.GetInteger64v(gl.MAX_SHADER_STORAGE_BLOCK_SIZE, &info.StorageBytes)
		info.SharedBytes = integer(gl.MAX_COMPUTE_SHARED_MEMORY_SIZE)
	}
	return info
}

func integer(name uint32) int {
	var value int32
	gl.GetIntegerv(name, &value)
	return int(value)
}

func pendingError(what string) error {
	switch code := gl.GetError(); code {
	case gl.NO_ERROR:
		return nil
	case gl.OUT_OF_MEMORY:
		return fmt.Errorf("OpenGL ran out of memory while %s", what)
	case gl.CONTEXT_LOST:
		return fmt.Errorf("the OpenGL driver reset while %s", what)
	default:
		return fmt.Errorf("OpenGL error %#x while %s; FROND_GL_DEBUG=1 names the call", code, what)
	}
}

func printDriverMessages() {
	gl.Enable(gl.DEBUG_OUTPUT)
	gl.Enable(gl.DEBUG_OUTPUT_SYNCHRONOUS)
	gl.DebugMessageCallback(func(_, kind, _, _ uint32, _ int32, message string, _ unsafe.Pointer) {
		fmt.Fprintln(os.Stderr, "GL:", message)
		if kind == gl.DEBUG_TYPE_ERROR {
			debug.PrintStack()
		}
	}, nil)
}

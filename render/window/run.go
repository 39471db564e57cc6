//go:build cgo && !egl

package window

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"image"
	"io"
	"log"
	"os"
	"runtime"
	"sync"
	"time"

	"github.com/go-gl/glfw/v3.3/glfw"

	"github.com/frondlab/frond/render/internal/device/gl"
	"github.com/frondlab/frond/render/internal/viewer/explore"
	"github.com/frondlab/frond/render/internal/viewer/live"
	"github.com/frondlab/frond/render/scene"
)

// GLFW must be called from the main thread, and only an init function is sure to be on it.
func init() { runtime.LockOSThread() }

type viewer struct {
	window  *glfw.Window
	screen  *gl.Screen
	editor  *explore.Editor
	painter *live.Painter
	watcher watcher
	overlay overlay
	clock   clock
	// backend is the name of the one that draws, and device that of its hardware or driver.
	backend, device string
	// dirty is set when the next frame would differ from the last.
	dirty bool
	title string
	// windowed is the place to go back to from full screen.
	windowed image.Rectangle

	// waking guards open, so that no goroutine wakes GLFW after it has ended.
	waking sync.RWMutex
	open   bool
}

// Run shows a window until the user closes it or ctx ends. It must be called from the
// main goroutine.
func Run(ctx context.Context, options Options) (Report, error) {
	v := &viewer{clock: clock{began: time.Now()}}
	var err error
	v.editor, err = explore.New(v, options.Scene, options.Settings)
	if err != nil {
		return Report{}, err
	}
	defer v.editor.Wait()
	wanted := v.editor.Wanted()
	if wanted.Backend == "reference" {
		return Report{}, &scene.Error{Place: "`backend`", Err: errors.New("the viewer draws with compute, vertex or cpu")}
	}
	gesture, err := rehearsal(options)
	if err != nil {
		return Report{}, err
	}
	if err := v.openWindow(image.Pt(wanted.Width, wanted.Height)); err != nil {
		return Report{}, err
	}
	defer v.close()
	v.screen, err = gl.Adopt(glfw.GetProcAddress)
	if err != nil {
		return Report{}, err
	}
	v.backend = chooseBackend(wanted.Backend, v.screen.Info())
	medium, err := v.openMedium()
	if err != nil {
		return Report{}, err
	}
	v.device = medium.Name()
	v.painter = live.New(v.screen, medium, v.Wake)
	defer v.painter.Close()
	defer v.watcher.close()
	stopWaking := context.AfterFunc(ctx, v.Wake)
	defer stopWaking()
	v.listen()
	v.resize()
	v.editor.Key("home") // fits the view to the size that the window came to
	if gesture != nil {
		return v.rehearse(ctx, gesture, options.Frames)
	}
	err = v.loop(ctx)
	return v.report(), err
}

// loop draws frames until the user quits, and sleeps while there is nothing to draw.
func (v *viewer) loop(ctx context.Context) error {
	var wait time.Duration
	for !v.editor.Done && ctx.Err() == nil {
		if wait < 0 {
			glfw.WaitEvents()
		} else if wait > 0 {
			glfw.WaitEventsTimeout(wait.Seconds())
		}
		var err error
		wait, err = v.step(time.Now())
		if err != nil {
			return err
		}
	}
	return nil
}

// openWindow takes a size in pixels. If that is 0, the window has a default size in points of the
// display.
func (v *viewer) openWindow(size image.Point) (err error) {
	const advice = "; frond render draws to a file without one"
	if runtime.GOOS == "linux" && os.Getenv("DISPLAY") == "" {
		return errors.New("there is no display: DISPLAY is not set" + advice)
	}
	// GLFW logs a display that does not open, and panics at the next call.
	defer log.SetOutput(log.Writer())
	log.SetOutput(io.Discard)
	defer func() {
		if recover() != nil {
			err = fmt.Errorf("cannot open the display %s%s", os.Getenv("DISPLAY"), advice)
		}
	}()
	if err := glfw.Init(); err != nil {
		return fmt.Errorf("cannot open the display: %w%s", err, advice)
	}
	glfw.WindowHint(glfw.ContextVersionMajor, 4)
	glfw.WindowHint(glfw.OpenGLProfile, glfw.OpenGLCoreProfile)
	glfw.WindowHint(glfw.OpenGLForwardCompatible, glfw.True)
	glfw.WindowHint(glfw.DepthBits, 0)
	glfw.WindowHint(glfw.StencilBits, 0)
	if size.X == 0 {
		glfw.WindowHint(glfw.ScaleToMonitor, glfw.True)
	}
	// OpenGL 4.3 has compute shaders, and macOS stops at 4.1.
	for _, minor := range []int{3, 1} {
		glfw.WindowHint(glfw.ContextVersionMinor, minor)
		v.window, err = glfw.CreateWindow(cmp.Or(size.X, 1280), cmp.Or(size.Y, 720), "frond", nil, nil)
		if v.window != nil {
			v.window.MakeContextCurrent()
			glfw.SwapInterval(1)
			v.open = true
			return nil
		}
	}
	glfw.Terminate()
	return fmt.Errorf("cannot open a window with OpenGL 4.1: %w; frond doctor reports on OpenGL", cmp.Or(err, errors.New("no driver offers it")))
}

func (v *viewer) close() {
	v.waking.Lock()
	defer v.waking.Unlock()
	v.open = false
	glfw.Terminate()
}

// Wake implements explore.Host.
func (v *viewer) Wake() {
	v.waking.RLock()
	defer v.waking.RUnlock()
	if v.open {
		glfw.PostEmptyEvent()
	}
}

// SetClipboard implements explore.Host.
func (v *viewer) SetClipboard(text string) { v.window.SetClipboardString(text) }

// ToggleFullScreen implements explore.Host.
func (v *viewer) ToggleFullScreen() {
	if v.window.GetMonitor() != nil {
		r := v.windowed
		v.window.SetMonitor(nil, r.Min.X, r.Min.Y, r.Dx(), r.Dy(), glfw.DontCare)
		return
	}
	corner := image.Pt(v.window.GetPos())
	v.windowed = image.Rectangle{Min: corner, Max: corner.Add(image.Pt(v.window.GetSize()))}
	if monitor := monitorAt(middleOf(v.windowed)); monitor != nil {
		mode := monitor.GetVideoMode()
		v.window.SetMonitor(monitor, 0, 0, mode.Width, mode.Height, mode.RefreshRate)
	}
}

func middleOf(r image.Rectangle) image.Point { return r.Min.Add(r.Max).Div(2) }

// monitorAt returns the monitor that shows a point, or else the primary one, which may be nil.
func monitorAt(p image.Point) *glfw.Monitor {
	monitor := glfw.GetPrimaryMonitor()
	for _, m := range glfw.GetMonitors() {
		x, y, width, height := m.GetWorkarea()
		if p.In(image.Rect(x, y, x+width, y+height)) {
			monitor = m
		}
	}
	return monitor
}

// step reads the input, works on the picture, and presents it if anything changed.
// It returns how long to wait for input, or a negative time for ever.
func (v *viewer) step(began time.Time) (time.Duration, error) {
	glfw.PollEvents()
	e := v.editor
	changesBefore := v.painter.Changes
	shownBefore := v.painter.Shown
	if v.watcher.follow(e.File(), v.Wake) {
		e.Reload()
		v.dirty = true
	}
	stepped := time.Now()
	wait, err := v.painter.Step(live.Source{Version: e.Version, Scene: e.Shown, Highlight: e.Highlight}, v.clock.overhead)
	if err != nil {
		return 0, err
	}
	waited := time.Since(stepped)
	finished := v.painter.Finished == e.Version && v.painter.Whole != nil
	if finished && e.Drawn(v.painter.Whole) {
		// Something is under the cursor, so there is a tip to show and a highlight to draw.
		v.dirty = true
		wait = 0
	}
	if !e.Poll() && !v.dirty && changesBefore == v.painter.Changes {
		return wait, nil
	}
	if err := v.compose(); err != nil {
		return 0, err
	}
	// Presenting may wait for the display, so it does not count against the next draft.
	v.screen.Finish()
	v.clock.recordOverhead(time.Since(began) - waited)
	v.window.SwapBuffers()
	if title := "frond: " + e.Title(); title != v.title {
		v.title = title
		v.window.SetTitle(title)
	}
	v.dirty = false
	isNew := v.painter.Shown != shownBefore && v.painter.Drawn == e.Version
	v.clock.record(began, isNew, v.painter.Shrink())
	return wait, nil
}

func (v *viewer) report() Report {
	r := v.clock.report()
	r.Backend, r.Device = v.backend, v.device
	return r
}

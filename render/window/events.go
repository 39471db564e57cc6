//go:build cgo && !egl

package window

import (
	"image"

	"github.com/go-gl/glfw/v3.3/glfw"

	"github.com/frondlab/frond/render/internal/viewer/explore"
)

var keyNames = map[glfw.Key]string{
	glfw.KeyEscape: "escape", glfw.KeyEnter: "enter", glfw.KeyKPEnter: "enter", glfw.KeyTab: "tab", glfw.KeyHome: "home",
	glfw.KeyBackspace: "backspace", glfw.KeyDelete: "delete", glfw.KeyF1: "f1", glfw.KeyF11: "f11",
	glfw.KeyUp: "up", glfw.KeyDown: "down", glfw.KeyLeft: "left", glfw.KeyRight: "right",
}

// listen passes GLFW's events to the editor.
func (v *viewer) listen() {
	w := v.window
	e := v.editor
	do := func(act func()) {
		act()
		v.dirty = true
	}
	w.SetCursorPosCallback(func(_ *glfw.Window, x, y float64) {
		// On macOS the cursor is in points, not pixels.
		width, _ := w.GetSize()
		ratio := float64(e.Size.X) / float64(max(width, 1))
		do(func() { e.Move(x*ratio, y*ratio) })
	})
	w.SetCursorEnterCallback(func(_ *glfw.Window, entered bool) {
		if !entered {
			do(e.Leave)
		}
	})
	w.SetMouseButtonCallback(func(_ *glfw.Window, button glfw.MouseButton, action glfw.Action, _ glfw.ModifierKey) {
		switch {
		case button == glfw.MouseButtonLeft && action == glfw.Press:
			do(e.Press)
		case button == glfw.MouseButtonLeft:
			do(e.Release)
		case button == glfw.MouseButtonRight && action == glfw.Press:
			do(e.RightClick)
		}
	})
	w.SetScrollCallback(func(_ *glfw.Window, across, down float64) {
		held := func(left, right glfw.Key) bool { return w.GetKey(left) == glfw.Press || w.GetKey(right) == glfw.Press }
		modifiers := explore.Modifiers{
			Shift:   held(glfw.KeyLeftShift, glfw.KeyRightShift),
			Control: held(glfw.KeyLeftControl, glfw.KeyRightControl),
		}
		if modifiers.Shift {
			down += across // macOS turns the wheel sideways under Shift
		}
		do(func() { e.Wheel(down, modifiers) })
	})
	w.SetCharCallback(func(_ *glfw.Window, char rune) { do(func() { e.Key(string(char)) }) })
	w.SetKeyCallback(func(_ *glfw.Window, key glfw.Key, code int, action glfw.Action, mods glfw.ModifierKey) {
		if name := keyName(key, code, mods); action != glfw.Release && name != "" {
			do(func() { e.Key(name) })
		}
	})
	w.SetDropCallback(func(_ *glfw.Window, paths []string) {
		if len(paths) > 0 {
			do(func() { e.Open(paths[0]) })
		}
	})
	w.SetCloseCallback(func(*glfw.Window) {
		w.SetShouldClose(false)
		do(e.Quit)
	})
	w.SetFramebufferSizeCallback(func(*glfw.Window, int, int) { do(v.resize) })
	w.SetContentScaleCallback(func(*glfw.Window, float32, float32) { do(v.resize) })
	w.SetRefreshCallback(func(*glfw.Window) { v.dirty = true })
}

// keyName is "" for a key that types a character, which comes as an event of its own.
func keyName(key glfw.Key, code int, mods glfw.ModifierKey) string {
	// Control with Alt is how some keyboards type characters.
	shortcut := mods&(glfw.ModControl|glfw.ModSuper) != 0 && mods&glfw.ModAlt == 0
	printable := key >= glfw.KeySpace && key <= glfw.KeyWorld2
	if !shortcut || !printable {
		return keyNames[key]
	}
	if mods&glfw.ModShift != 0 {
		return "ctrl+shift+" + glfw.GetKeyName(key, code)
	}
	return "ctrl+" + glfw.GetKeyName(key, code)
}

func (v *viewer) resize() {
	scale, _ := v.window.GetContentScale()
	v.editor.Resize(image.Pt(v.window.GetFramebufferSize()), max(1, float64(scale)))
}

package explore

import (
	"math"
	"math/big"

	"github.com/frondlab/frond/render/internal/decimal"
	"github.com/frondlab/frond/render/internal/frame"
	"github.com/frondlab/frond/render/internal/paint/axes"
	"github.com/frondlab/frond/render/scene"
)

// The window's sides stay between these powers of ten, which scenes can hold.
const finest, widest = -4500, 100

// An interval is one axis of the window. Its ends are exact decimals, rounded far
// below a pixel so that they stay as short as the zoom allows.
type interval struct{ from, to *big.Rat }

func (e *Editor) intervals() (x, y interval) {
	w := e.view.Window
	return interval{w.X0, w.X1}, interval{w.Y0, w.Y1}
}

func (e *Editor) show(x, y interval) {
	e.view.Window = &scene.Window{X0: x.from, X1: x.to, Y0: y.from, Y1: y.to}
	e.changed()
}

// move is show, but where new labels shift the plot's edges the window follows them,
// so that the picture does not jump.
func (e *Editor) move(x, y interval) {
	before := e.Plot
	e.show(x, y)
	if now := e.Plot; now != before {
		across := func(at int) *big.Rat { return x.at(float64(at-before.Min.X)/float64(before.Dx()), 7) }
		up := func(at int) *big.Rat { return y.at(float64(before.Max.Y-at)/float64(before.Dy()), 7) }
		e.show(interval{across(now.Min.X), across(now.Max.X)}, interval{up(now.Max.Y), up(now.Min.Y)})
	}
}

func (i interval) length() *big.Rat { return new(big.Rat).Sub(i.to, i.from) }

// at is the number a share of the way along, to so many digits of the length.
func (i interval) at(share float64, digits int) *big.Rat {
	length := i.length()
	v := new(big.Rat).Mul(length, new(big.Rat).SetFloat64(share))
	lastDigit := int(math.Floor(decimal.Log10(length))) - digits
	return decimal.Round(v.Add(v, i.from), lastDigit)
}

// shifted moves the interval by a share of its length.
func (i interval) shifted(share float64) interval {
	from := i.at(share, 6)
	return interval{from, new(big.Rat).Add(from, i.length())}
}

// scaled keeps the number at a share of the way along in its place.
func (i interval) scaled(factor, share float64) interval {
	return interval{i.at(share*(1-factor), 7), i.at(share+(1-share)*factor, 7)}
}

// canScale allows a zoom that stays within the limits, or leads back towards them.
func (i interval) canScale(factor float64) bool {
	power := decimal.Log10(i.length()) + math.Log10(factor)
	return (power > finest || factor >= 1) && (power < widest || factor <= 1)
}

// shares places a pixel in the plot, from 0 to 1 with y up.
func (e *Editor) shares(x, y float64) (across, up float64) {
	across = (x - float64(e.Plot.Min.X)) / float64(e.Plot.Dx())
	up = (float64(e.Plot.Max.Y) - y) / float64(e.Plot.Dy())
	return across, up
}

// place is the point of the plane at a pixel, to a tenth of the pixel or better.
func (e *Editor) place(px, py float64) [2]*big.Rat {
	x, y := e.intervals()
	across, up := e.shares(px, py)
	return [2]*big.Rat{x.at(across, 4), y.at(up, 4)}
}

// pixel is where a point of the plane is shown.
func (e *Editor) pixel(p [2]*big.Rat) (x, y float64) {
	x, y = axes.Locate(e.Plot.Size(), frame.Edges(e.view.Window), p)
	return x + float64(e.Plot.Min.X), y + float64(e.Plot.Min.Y)
}

// pan moves the picture by so many pixels.
func (e *Editor) pan(dx, dy float64) {
	x, y := e.intervals()
	e.move(x.shifted(-dx/float64(e.Plot.Dx())), y.shifted(dy/float64(e.Plot.Dy())))
}

// zoom multiplies the window's sides, about a pixel.
func (e *Editor) zoom(px, py, wider, higher float64) {
	x, y := e.intervals()
	across, up := e.shares(px, py)
	if x.canScale(wider) && y.canScale(higher) {
		e.move(x.scaled(wider, across), y.scaled(higher, up))
	}
}

// shape is the window's width over its height.
func (e *Editor) shape() float64 {
	x, y := e.intervals()
	ratio, _ := new(big.Rat).Quo(x.length(), y.length()).Float64()
	return ratio
}

// showWindow shows a window. For a set it is widened to the plot's shape.
func (e *Editor) showWindow(w *scene.Window) {
	e.view.Window = w
	e.changed()
	if e.subject().Stretches() || e.home.Stretch {
		return
	}
	// excess is how many times too wide the window is. One that is far out of shape stays as it is.
	excess := e.shape() * float64(e.Plot.Dy()) / float64(e.Plot.Dx())
	if excess > 1e-3 && excess < 1e3 {
		x, y := e.intervals()
		e.show(x.scaled(max(1, 1/excess), 0.5), y.scaled(max(1, excess), 0.5))
	}
}

func (e *Editor) fit() {
	if system := e.doc.system(); system != nil {
		e.frameBox, _ = system.Bounds()
	}
	e.showWindow(frame.FitWindow(e.doc.subject, e.view))
}

// reset goes back to the scene's own view.
func (e *Editor) reset() {
	e.view = e.home
	e.beforeIsolating = 0
	e.dropStaleView()
	e.fit()
	if e.home.Window != nil {
		e.showWindow(e.home.Window)
	}
}

// relayOut follows a change in the picture's size. A graph keeps its window, and a
// set keeps its height and the shape of its pixels.
func (e *Editor) relayOut() {
	before := e.Plot
	e.changed()
	if !e.subject().Stretches() {
		x, y := e.intervals()
		wider := float64(e.Plot.Dx()*before.Dy()) / float64(e.Plot.Dy()*before.Dx())
		e.show(x.scaled(wider, 0.5), y)
	}
}

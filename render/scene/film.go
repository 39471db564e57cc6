package scene

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"sort"
	"strings"

	"github.com/frondlab/frond/render/internal/decimal"
)

const maxFrames = 1_000_000

// A Film is a scene's frames. Each key moves evenly from the scene's own value
// through the keyframes that give it, and then keeps still.
type Film struct {
	Frames int
	FPS    float64

	base    *Scene
	seconds *big.Rat
	// tracks holds keys, and parameters as "params.NAME".
	tracks  map[string][]stop
	windows []stop
}

// A stop is a key's value at a time.
type stop struct {
	time   *big.Rat
	value  value
	window *Window
}

// Film checks the keyframes. To zoom or move the window, the scene must give one. A scene in
// space that has no keyframes turns once round.
func (s *Scene) Film() (*Film, error) {
	if len(s.keyframes) == 0 {
		if _, view, err := s.Build(0); err == nil && view.Axes[2] != 0 {
			return s.turntable(view.Camera)
		}
		return nil, &Error{s.name, errors.New("nothing moves: give the scene [[keyframes]], or use --to, as in --to scale=0.8 or --to zoom=1e6")}
	}
	n, view, err := s.preciseView(0)
	if err != nil {
		return nil, err
	}
	f := &Film{base: s.Clone(), FPS: 30, seconds: new(big.Rat), tracks: map[string][]stop{}}
	f.base.keyframes = nil
	delete(f.base.view, "frames")
	delete(f.base.view, "fps")
	f.windows = []stop{{time: f.seconds, window: view.Window}}
	for i, k := range s.keyframes {
		time, err := n.number(k.values["time"])
		if err != nil {
			return nil, err
		}
		if order := time.Cmp(f.seconds); order < 0 || order == 0 && i > 0 {
			return nil, k.values["time"].errorf("times must rise from 0")
		}
		f.seconds = time
		if err := cmp.Or(f.addValues(k), f.addWindow(k)); err != nil {
			return nil, err
		}
	}
	return f, f.count(s, n)
}

// turntable goes once round a scene in space, and stops a frame short so that it loops.
func (s *Scene) turntable(from Camera) (*Film, error) {
	var film *Film
	for frames := math.Inf(1); film == nil || frames != float64(film.Frames); {
		if film != nil {
			frames = float64(film.Frames)
		}
		turning := s.Clone()
		err := turning.Set("to", fmt.Sprintf("camera=%v,%v", from.Azimuth+360*(1-1/frames), from.Elevation))
		if err == nil {
			film, err = turning.Film()
		}
		if err != nil {
			return nil, err
		}
	}
	return film, nil
}

func (f *Film) count(s *Scene, n *numbers) (err error) {
	if v, ok := s.view["fps"]; ok {
		if f.FPS, err = n.real(v, 0.01, 1000); err != nil {
			return err
		}
	}
	if v, ok := s.view["frames"]; ok {
		frames, err := n.whole(v, 1, maxFrames)
		f.Frames = int(frames)
		return err
	}
	seconds, _ := f.seconds.Float64()
	if seconds*f.FPS > maxFrames {
		return s.keyframes[len(s.keyframes)-1].values["time"].errorf("that is %.4g frames, and the limit is %d", seconds*f.FPS, maxFrames)
	}
	f.Frames = max(1, int(math.Round(seconds*f.FPS)))
	return nil
}

func (f *Film) addValues(k keyframe) error {
	add := func(key string, v, first value) error {
		if f.tracks[key] == nil {
			f.tracks[key] = []stop{{time: new(big.Rat), value: first}}
		}
		_, err := blend(f.tracks[key][len(f.tracks[key])-1].value, v, "0")
		f.tracks[key] = append(f.tracks[key], stop{time: f.seconds, value: v})
		return err
	}
	for _, key := range k.values.keys() {
		first, given := f.base.top[key]
		switch {
		case key == "depth":
			first, given = f.base.view[key], true
			first.text = cmp.Or(first.text, "0")
		case key == "camera" || key == "perspective":
			if first, given = f.base.view[key]; !given {
				first, given = value{text: cameraDefaults[key], place: key}.split(), true
			}
		case !f.base.has(key):
			continue
		}
		if !given {
			return k.values[key].errorf("the scene gives this key no value to start from")
		}
		if err := add(key, k.values[key], first); err != nil {
			return err
		}
	}
	for _, name := range k.params.keys() {
		if err := add("params."+name, k.params[name], f.base.params[name]); err != nil {
			return err
		}
	}
	return nil
}

// addWindow takes a keyframe's window, or zooms the last one about a centre.
func (f *Film) addWindow(k keyframe) error {
	v, given := k.values["window"]
	zoom, zooms := k.values["zoom"]
	centre, centred := k.values["center"]
	last := f.windows[len(f.windows)-1].window
	switch {
	case !given && !zooms && !centred:
		return nil
	case given && (zooms || centred):
		return v.errorf("give a window, or a zoom and its center, but not both")
	case last == nil:
		return &Error{k.place, errors.New("the scene gives no window to start from")}
	case centred && len(centre.list) != 2:
		return centre.errorf("expected 2 numbers, x,y, but found %s", centre.found())
	case !given:
		n, _, err := f.base.preciseView(0)
		if err != nil {
			return err
		}
		zoom.text, zoom.place = cmp.Or(zoom.text, "1"), cmp.Or(zoom.place, centre.place)
		if _, err := n.all(append([]value{zoom}, centre.list...)); err != nil {
			return err
		}
		v = value{place: zoom.place}
		for i, side := range [][2]*big.Rat{{last.X0, last.X1}, {last.Y0, last.Y1}} {
			middle := fmt.Sprintf("(%v + %v)/2", side[0], side[1])
			if centred {
				middle = centre.list[i].text
			}
			for _, sign := range "-+" {
				text := fmt.Sprintf("(%s) %c (%v)/2/(%s)", middle, sign, new(big.Rat).Sub(side[1], side[0]), zoom.text)
				v.list = append(v.list, value{text: text, place: zoom.place})
			}
		}
	}
	// The scene reads the window, so that its irrational numbers get enough digits.
	there := f.base.Clone()
	there.view["window"] = v
	_, view, err := there.preciseView(0)
	f.windows = append(f.windows, stop{time: f.seconds, window: view.Window})
	return err
}

// between finds the stops around a time, and how far it is from one to the other.
func between(stops []stop, time *big.Rat) (from, to stop, share *big.Rat) {
	i := sort.Search(len(stops), func(i int) bool { return stops[i].time.Cmp(time) > 0 })
	if i == len(stops) {
		return stops[i-1], stops[i-1], new(big.Rat)
	}
	from, to = stops[i-1], stops[i]
	return from, to, new(big.Rat).Quo(new(big.Rat).Sub(time, from.time), new(big.Rat).Sub(to.time, from.time))
}

// Frame returns the scene of a frame, counted from 0. The first is at time 0, and the
// last at the last keyframe's.
func (f *Film) Frame(i int) (*Scene, error) {
	s, time := f.base.Clone(), new(big.Rat).Mul(f.seconds, big.NewRat(int64(i), int64(max(f.Frames-1, 1))))
	for key, stops := range f.tracks {
		from, to, share := between(stops, time)
		v, err := blend(from.value, to.value, share.RatString())
		if err != nil {
			return nil, err
		}
		if name, isParam := strings.CutPrefix(key, "params."); isParam {
			s.params[name] = v
		} else if key == "camera" || key == "perspective" {
			s.view[key] = v
		} else if key != "depth" {
			s.top[key] = v
		} else if s.view[key], err = rounded(s, v); err != nil {
			return nil, err
		}
	}
	if len(f.windows) > 1 {
		from, to, share := between(f.windows, time)
		t, _ := share.Float64()
		a, b := from.window, to.window
		s.view["window"] = value{place: "window", list: slices.Concat(glide(a.X0, a.X1, b.X0, b.X1, t), glide(a.Y0, a.Y1, b.Y0, b.Y1, t))}
	}
	return s, nil
}

func rounded(s *Scene, v value) (value, error) {
	n, err := newNumbers(s.params, 64)
	if err != nil {
		return v, err
	}
	x, err := n.real(v, 0, maxDepth)
	v.text = fmt.Sprint(math.Round(x))
	return v, err
}

// blend is a share of the way between two values, as formulas, so it stays exact. A
// lone number blends with each of a list.
func blend(a, b value, share string) (value, error) {
	if a.list == nil && b.list == nil {
		if a.text != b.text && share != "0" {
			b.text = fmt.Sprintf("(%s)*(1 - %s) + (%s)*%[2]s", a.text, share, b.text)
			return b, nil
		}
		return a, nil
	}
	from, to := a.items(), b.items()
	if len(from) != len(to) && len(from) != 1 && len(to) != 1 || len(from)*len(to) == 0 {
		return b, b.errorf("expected %d entries, as before, but found %d", len(from), len(to))
	}
	out := value{place: b.place, list: make([]value, max(len(from), len(to)))}
	for i := range out.list {
		var err error
		if out.list[i], err = blend(from[i%len(from)], to[i%len(to)], share); err != nil {
			return out, err
		}
	}
	return out, nil
}

// glide moves one side of the window. Its length changes at an even rate, about the
// one point that both ends of the move show in the same place.
func glide(a0, a1, b0, b1 *big.Rat, t float64) []value {
	first, last := new(big.Rat).Sub(a1, a0), new(big.Rat).Sub(b1, b0)
	length, left := first, new(big.Rat).SetFloat64(1-t)
	if powers := decimal.Log10(last) - decimal.Log10(first); math.Abs(powers) > 1e-6 {
		whole, part := math.Modf(t * powers)
		length = new(big.Rat).Mul(first, decimal.Power(int(whole)))
		length.Mul(length, new(big.Rat).SetFloat64(math.Pow(10, part)))
		left.Quo(new(big.Rat).Sub(length, last), new(big.Rat).Sub(first, last))
	}
	from := new(big.Rat).Sub(a0, b0)
	from.Mul(from, left).Add(from, b0)
	grain := int(math.Floor(decimal.Log10(length))) - 8
	return []value{
		{text: decimal.Text(decimal.Round(from, grain)), place: "window"},
		{text: decimal.Text(decimal.Round(new(big.Rat).Add(from, length), grain)), place: "window"},
	}
}

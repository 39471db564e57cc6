package scene

import (
	"fmt"
	"math"
	"math/big"
	"sort"

	"github.com/frondlab/frond/render/internal/value"
)

const maxFrames = 1_000_000

// A Film is a scene's frames. Each key moves evenly from the scene's own value
// through the keyframes that give it, and then keeps still.
type Film struct {
	Frames int
	FPS    float64

	base    *Scene   // the first frame
	seconds *big.Rat // the time of the last keyframe
	// The stops of the keys of the scene's three tables, and those of the window.
	system, params, view tracks
	windows              []stop
}

// tracks hold the stops of each key that moves, in order from time 0.
type tracks map[string][]stop

// A stop is a key's value, or the window, at a time.
type stop struct {
	time   *big.Rat
	value  value.Value
	window *Window
}

// Film checks the keyframes. To zoom or move the window, the scene must give one. A scene in
// space that has no keyframes turns once round.
func (s *Scene) Film() (*Film, error) {
	if len(s.keyframes) == 0 {
		return s.turntable()
	}
	numbers, view, err := s.preciseView(0)
	if err != nil {
		return nil, err
	}
	f := &Film{base: s.Clone(), seconds: new(big.Rat), system: tracks{}, params: tracks{}, view: tracks{}}
	f.base.keyframes = nil
	delete(f.base.view, "frames")
	delete(f.base.view, "fps")
	f.windows = []stop{{time: f.seconds, window: view.Window}}
	for i, k := range s.keyframes {
		time, err := numbers.Number(k.values["time"])
		if err != nil {
			return nil, err
		}
		if order := time.Cmp(f.seconds); order < 0 || order == 0 && i > 0 {
			return nil, k.values["time"].Errorf("times must rise from 0")
		}
		f.seconds = time
		if err := f.addValues(k); err != nil {
			return nil, err
		}
		if err := f.addWindow(k); err != nil {
			return nil, err
		}
	}
	return f, f.countFrames(s, numbers)
}

// turntable goes once round a scene in space, and stops a frame short so that it loops.
func (s *Scene) turntable() (*Film, error) {
	_, view, err := s.Build(0)
	if err != nil || view.Axes[2] == 0 {
		return nil, s.errorf("nothing moves: give the scene [[keyframes]], or use `to`, as in `to scale=0.8` or `to zoom=1e6`")
	}
	turn := func(share float64) (*Film, error) {
		turning := s.Clone()
		goal := fmt.Sprintf("camera=%v,%v", view.Camera.Azimuth+360*share, view.Camera.Elevation)
		if err := turning.setGoal(value.Value{Text: goal, Place: s.name}); err != nil {
			return nil, err
		}
		return turning.Film()
	}
	// A whole turn is made first, only to count its frames.
	film, err := turn(1)
	if err != nil {
		return nil, err
	}
	return turn(1 - 1/float64(film.Frames))
}

// countFrames sets FPS and Frames.
func (f *Film) countFrames(s *Scene, numbers *value.Evaluator) error {
	fps, err := numbers.Real(s.viewValue("fps"), 0.01, 1000)
	if err != nil {
		return err
	}
	f.FPS = fps
	if v, given := s.view["frames"]; given {
		frames, err := numbers.Whole(v, 1, maxFrames)
		f.Frames = int(frames)
		return err
	}
	seconds, _ := f.seconds.Float64()
	if seconds*fps > maxFrames {
		last := s.keyframes[len(s.keyframes)-1]
		return last.values["time"].Errorf("that is %.4g frames, and the limit is %d", seconds*fps, maxFrames)
	}
	f.Frames = max(1, int(math.Round(seconds*fps)))
	return nil
}

// addValues adds a stop for each key and parameter of a keyframe, but for those of the window.
func (f *Film) addValues(k keyframe) error {
	for _, key := range k.values.Keys() {
		v := k.values[key]
		var err error
		switch {
		case settingNamed(key).moves:
			err = f.view.add(key, f.base.viewValue(key), f.seconds, v)
		case f.base.system.Has(key):
			err = f.system.add(key, f.base.system[key], f.seconds, v)
		case f.base.kind().Takes(key):
			err = v.Errorf("the scene gives this key no value to start from")
		}
		if err != nil {
			return err
		}
	}
	for _, name := range k.params.Keys() {
		if err := f.params.add(name, f.base.params[name], f.seconds, k.params[name]); err != nil {
			return err
		}
	}
	return nil
}

// add gives a key, which starts from first, the value v at a time. It checks that v has the
// shape of the value before it.
func (t tracks) add(key string, first value.Value, time *big.Rat, v value.Value) error {
	stops := t[key]
	if stops == nil {
		stops = []stop{{time: new(big.Rat), value: first}}
	}
	if _, err := blend(stops[len(stops)-1].value, v, new(big.Rat)); err != nil {
		return err
	}
	t[key] = append(stops, stop{time: time, value: v})
	return nil
}

// moveTo gives each key of a table that has a track its value at a time.
func (t tracks) moveTo(time *big.Rat, table value.Table) error {
	for key, stops := range t {
		from, to, share := between(stops, time)
		v, err := blend(from.value, to.value, share)
		if err != nil {
			return err
		}
		table[key] = v
	}
	return nil
}

// between finds the stops around a time, and how far it is from one to the other.
func between(stops []stop, time *big.Rat) (from, to stop, share *big.Rat) {
	next := sort.Search(len(stops), func(i int) bool { return stops[i].time.Cmp(time) > 0 })
	from = stops[next-1]
	if next == len(stops) {
		return from, from, new(big.Rat)
	}
	to = stops[next]
	share = new(big.Rat).Sub(time, from.time)
	return from, to, share.Quo(share, new(big.Rat).Sub(to.time, from.time))
}

// Frame returns the scene of a frame, counted from 0. The first is at time 0, and the
// last at the last keyframe's.
func (f *Film) Frame(i int) (*Scene, error) {
	time := big.NewRat(int64(i), int64(max(f.Frames-1, 1)))
	time.Mul(time, f.seconds)
	s := f.base.Clone()
	if err := f.system.moveTo(time, s.system); err != nil {
		return nil, err
	}
	if err := f.params.moveTo(time, s.params); err != nil {
		return nil, err
	}
	if err := f.view.moveTo(time, s.view); err != nil {
		return nil, err
	}
	if _, moves := f.view["depth"]; moves {
		if err := s.roundDepth(); err != nil {
			return nil, err
		}
	}
	if len(f.windows) > 1 {
		s.view["window"] = f.windowAt(time)
	}
	return s, nil
}

// roundDepth makes whole a depth that lies between two keyframes' depths.
func (s *Scene) roundDepth() error {
	numbers, err := value.NewEvaluator(s.params, 64)
	if err != nil {
		return err
	}
	v := s.view["depth"]
	depth, err := numbers.Real(v, 0, maxDepth)
	if err != nil {
		return err
	}
	v.Text = fmt.Sprint(math.Round(depth))
	s.view["depth"] = v
	return nil
}

// blend is a share of the way between two values, as formulas, so it stays exact. A
// lone number blends with each of a list.
func blend(a, b value.Value, share *big.Rat) (value.Value, error) {
	if a.List == nil && b.List == nil {
		if a.Text == b.Text || share.Sign() == 0 {
			return a, nil
		}
		t := share.RatString()
		b.Text = fmt.Sprintf("(%s)*(1 - %s) + (%s)*%s", a.Text, t, b.Text, t)
		return b, nil
	}
	from, to := a.Items(), b.Items()
	fewer, more := min(len(from), len(to)), max(len(from), len(to))
	if fewer == 0 || fewer != 1 && fewer != more {
		return b, b.Errorf("expected %d entries, as before, but found %d", len(from), len(to))
	}
	blended := value.Value{Place: b.Place, List: make([]value.Value, more)}
	for i := range blended.List {
		item, err := blend(from[i%len(from)], to[i%len(to)], share)
		if err != nil {
			return b, err
		}
		blended.List[i] = item
	}
	return blended, nil
}

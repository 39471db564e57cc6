package scene

import (
	"image/color"
	"slices"
	"strconv"
	"strings"

	"github.com/lucasb-eyer/go-colorful"
	"golang.org/x/image/colornames"

	"github.com/frondlab/frond/render/internal/form"
	"github.com/frondlab/frond/render/internal/value"
)

// A settingType says how a setting's value is written and checked, and where it goes. It has one
// of read, change and picks.
type settingType struct {
	// read makes the setting a key of [view].
	read viewReader
	// change does what a setting does that is not a key of [view].
	change func(s *Scene, key string, v value.Value) error
	// picks marks a setting that chooses within a file, and so is given as that is loaded.
	picks bool

	isSwitch bool     // its flag takes no argument
	isList   bool     // its flag has commas between the entries
	isText   bool     // it is written in quotes, even if it looks like a number
	repeats  bool     // its flag may be given many times
	choices  []string // for the help
}

// A viewReader checks a value, and stores it in a view.
type viewReader func(view *View, numbers *value.Evaluator, v value.Value) error

// These are the types of the keys of [view]. The first three take a reader of the key's own.

func inView(read viewReader) settingType { return settingType{read: read} }
func list(read viewReader) settingType   { return settingType{read: read, isList: true} }
func quoted(read viewReader) settingType { return settingType{read: read, isText: true} }

func toggle(field func(*View) *bool) settingType {
	return settingType{isSwitch: true, read: func(view *View, _ *value.Evaluator, v value.Value) error {
		word, err := v.OneOf("true", "false")
		*field(view) = word == "true"
		return err
	}}
}

func whole[T int | uint64](least, most uint64, field func(*View) *T) settingType {
	return inView(func(view *View, numbers *value.Evaluator, v value.Value) error {
		n, err := numbers.Whole(v, least, most)
		*field(view) = T(n)
		return err
	})
}

func number(least, most float64, field func(*View) *float64) settingType {
	return inView(func(view *View, numbers *value.Evaluator, v value.Value) (err error) {
		*field(view), err = numbers.Real(v, least, most)
		return err
	})
}

func choice[T ~string](field func(*View) *T, choices ...T) settingType {
	words := make([]string, len(choices))
	for i, c := range choices {
		words[i] = string(c)
	}
	return settingType{choices: words, read: func(view *View, _ *value.Evaluator, v value.Value) error {
		word, err := v.OneOf(words...)
		*field(view) = T(word)
		return err
	}}
}

func label(field func(*View) *string) settingType {
	return quoted(func(view *View, _ *value.Evaluator, v value.Value) (err error) {
		*field(view), err = v.Label()
		return err
	})
}

func colour(field func(*View) *color.RGBA) settingType {
	return quoted(func(view *View, _ *value.Evaluator, v value.Value) (err error) {
		*field(view), err = parseColour(v)
		return err
	})
}

// These are the types of the other settings.

var pick = settingType{picks: true}

// systemChoice is a key that every kind takes, and checks as it is built.
func systemChoice(choices ...string) settingType {
	return settingType{choices: choices, change: func(s *Scene, key string, v value.Value) error {
		s.system[key] = v
		return nil
	}}
}

// systemList is a key of some kinds. refusal ends the sentence that tells the others so.
func systemList(refusal string) settingType {
	return settingType{isList: true, change: func(s *Scene, key string, v value.Value) error {
		if k := s.kind(); !k.Takes(key) {
			return v.Errorf("a scene of kind %q %s", k.Name, refusal)
		}
		s.system[key] = v
		s.shareScale()
		return nil
	}}
}

func repeated(do func(*Scene, value.Value) error) settingType {
	return settingType{repeats: true, change: func(s *Scene, _ string, v value.Value) error { return do(s, v) }}
}

// readLater is for a key that is read elsewhere: by a film, or once the system is known.
func readLater(*View, *value.Evaluator, value.Value) error { return nil }

func readSize(view *View, numbers *value.Evaluator, v value.Value) error {
	sides := v.List
	if sides == nil {
		typed := strings.NewReplacer("X", "x", "×", "x").Replace(v.Text)
		sides = value.ListOf(v.Place, strings.Split(typed, "x")).List
	}
	if len(sides) != 2 {
		return v.Errorf("expected a width and a height, as in 1920x1080, but found %s", v.Found())
	}
	pixels, err := value.Each(sides, func(side value.Value) (uint64, error) { return numbers.Whole(side, 1, maxSide) })
	if err != nil {
		return err
	}
	view.Width, view.Height = int(pixels[0]), int(pixels[1])
	return nil
}

func readWindow(view *View, numbers *value.Evaluator, v value.Value) error {
	edges, err := numbers.Row(v, 4, "x0,x1,y0,y1")
	if err != nil {
		return err
	}
	view.Window = &Window{X0: edges[0], X1: edges[1], Y0: edges[2], Y1: edges[3]}
	return nil
}

func readMargins(view *View, numbers *value.Evaluator, v value.Value) error {
	if _, err := numbers.Row(v, 4, "left,right,top,bottom"); err != nil {
		return err
	}
	for i, margin := range v.List {
		pixels, err := numbers.Whole(margin, 0, maxSide)
		if err != nil {
			return err
		}
		view.Figure.Margins[i] = int(pixels)
	}
	return nil
}

func readBits(view *View, _ *value.Evaluator, v value.Value) error {
	digits, err := v.OneOf("8", "16")
	if err != nil {
		return err
	}
	view.Figure.Bits, err = strconv.Atoi(digits)
	return err
}

func readAxes(view *View, _ *value.Evaluator, v value.Value) error {
	refuse := func(found value.Value) error {
		return v.Errorf("expected two or three different coordinates, as x,y,z or by number from 1, but found %s", found.Found())
	}
	if v.List == nil {
		v = v.Split()
	}
	if len(v.List) == 1 {
		return refuse(v.List[0])
	}
	if len(v.List) != 2 && len(v.List) != 3 {
		return refuse(v)
	}
	for i, item := range v.List {
		axis, err := strconv.Atoi(item.Text)
		if err != nil {
			axis = 1 + slices.Index([]string{"x", "y", "z"}, strings.ToLower(item.Text))
		}
		if axis < 1 || axis > form.MaxDim || slices.Contains(view.Axes[:], axis) {
			return refuse(item)
		}
		view.Axes[i] = axis
	}
	return nil
}

func readCamera(view *View, numbers *value.Evaluator, v value.Value) error {
	angles, err := numbers.Reals(v, 2, "azimuth,elevation", -1e6, 1e6)
	if err != nil {
		return err
	}
	view.Camera.Azimuth = angles[0]
	view.Camera.Elevation, err = numbers.Real(v.List[1], -90, 90)
	return err
}

func readPerspective(view *View, numbers *value.Evaluator, v value.Value) (err error) {
	// The frames of some stored films have it as a list of one.
	if len(v.List) == 1 {
		v = v.List[0]
	}
	view.Camera.Perspective, err = numbers.Real(v, 0, 90)
	return err
}

func readWall(view *View, _ *value.Evaluator, v value.Value) error {
	axis, err := v.OneOf("x", "y", "z", "none")
	if axis != "none" {
		view.Camera.Wall = axis
	}
	return err
}

func parseColour(v value.Value) (color.RGBA, error) {
	name := strings.ToLower(v.Text)
	if name == "transparent" || name == "none" {
		return color.RGBA{}, nil
	}
	if c, ok := colornames.Map[name]; ok {
		return c, nil
	}
	c, err := colorful.Hex("#" + strings.TrimPrefix(name, "#"))
	if err != nil {
		return color.RGBA{}, v.Errorf(`expected a colour such as "white", "#102030" or "transparent", but found %s`, v.Found())
	}
	r, g, b := c.RGB255()
	return color.RGBA{r, g, b, 255}, nil
}

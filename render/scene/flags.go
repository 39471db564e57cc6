package scene

import (
	"cmp"
	"regexp"
	"strings"

	"github.com/frondlab/frond/render/internal/value"
)

// A Group is a family of flags, and the heading under which a program's help lists them.
type Group string

// The groups.
const (
	DrawingGroup Group = "Drawing"
	SystemGroup  Group = "The system"
	SpaceGroup   Group = "Space"
	FigureGroup  Group = "Figure"
	FilmGroup    Group = "Film"
	TableGroup   Group = "Tables"
	FileGroup    Group = "Other programs' files"
)

// A Flag describes a setting to a program that offers it on a command line.
type Flag struct {
	Name string
	// Usage is the help, in which back quotes name the argument, as package flag has it.
	Usage string
	Group Group
	// Common is set for those that most users need.
	Common bool
	// Switch is set if it takes no argument, and Repeats if it may be given many times.
	Switch, Repeats bool
}

// Flags lists the flags that Open takes, in the order in which to give them.
func Flags() []Flag {
	flags := make([]Flag, len(settings))
	for i, row := range settings {
		flags[i] = Flag{
			Name:    row.key,
			Usage:   row.usage(),
			Group:   row.group,
			Common:  row.common,
			Switch:  row.typ.isSwitch,
			Repeats: row.typ.repeats,
		}
	}
	return flags
}

func (row setting) usage() string {
	usage := row.help
	// A long list of choices would push the help of a whole group to the right.
	const widestArgument = 25
	if choices := strings.Join(row.typ.choices, "|"); len(choices) > widestArgument {
		usage += "; `NAME` is " + choices
	} else if choices != "" {
		usage = "`" + choices + "`: " + usage
	}
	if row.typ.repeats {
		usage += "; may be repeated"
	}
	// A choice that is called "default" says so itself.
	if usual := cmp.Or(row.initial, row.otherwise); usual != "" && usual != "default" {
		usage += " (default " + usual + ")"
	}
	return usage
}

func fromFlag(name, text string) value.Value {
	return value.Value{Text: text, Place: "--" + name, Override: true}
}

// Set does what a flag does, for all of Flags but those that pick within a file: text is what
// would follow the flag, and errors name the flag. Build checks the value. Setting the depth or
// the address drops the other, if that came from the scene's file.
//
// It is for text that a user typed. Apply takes typed values.
func (s *Scene) Set(key, text string) error { return s.set(key, fromFlag(key, text)) }

func (s *Scene) set(key string, v value.Value) error {
	typ := settingNamed(key).typ
	if typ.isList && v.List == nil {
		v = v.Split()
	}
	if typ.change != nil {
		return typ.change(s, key, v)
	}
	if typ.read == nil {
		return v.Errorf("there is no such setting%s", value.Suggest(key, viewKeys(), ""))
	}
	s.view[key] = v
	switch {
	case key == "depth" && !s.view["address"].Override:
		delete(s.view, "address")
	case key == "address" && !s.view["depth"].Override:
		delete(s.view, "depth")
	}
	return nil
}

// assignParam reads "name=value".
func (s *Scene) assignParam(assignment value.Value) error {
	name, text, ok := strings.Cut(assignment.Text, "=")
	if !ok {
		return assignment.Errorf("expected name=value, but found %s", value.Quote(assignment.Text))
	}
	return s.setParam(strings.TrimSpace(name), value.Value{Text: text, Place: assignment.Place, Override: true})
}

// setParam changes a parameter that the scene has. The name joins the value's place.
func (s *Scene) setParam(name string, v value.Value) error {
	if len(s.params) == 0 {
		return v.Errorf("%s has no [params], so there is no %s to set", s.name, value.Quote(name))
	}
	if !s.params.Has(name) {
		return v.Errorf("%s has no parameter %s; it has %s", s.name, value.Quote(name), strings.Join(s.params.Keys(), ", "))
	}
	v.Place += " " + name
	s.params[name] = v
	return nil
}

// ViewFlags lists what Set and Apply have changed in the view, as the flags that would do the same.
func (s *Scene) ViewFlags() (flags [][2]string) {
	for _, key := range viewKeys() {
		if v := s.view[key]; v.Override {
			flags = append(flags, [2]string{key, strings.Join(textsOf(v), ",")})
		}
	}
	return flags
}

// mention matches a setting in back quotes, or else a user's text in double quotes.
var mention = regexp.MustCompile(`"(?:[^"\\]|\\.)*"|` + "\\B`[a-z][^`]*`\\B")

// AsFlags rewrites an error or a warning for the user of a command line. The library's advice
// names a setting in back quotes, as in "give one `address`", which becomes "give one --address".
func AsFlags(message string) string {
	return mention.ReplaceAllStringFunc(message, func(match string) string {
		if match[0] == '"' {
			return match
		}
		return "--" + strings.Trim(match, "`")
	})
}

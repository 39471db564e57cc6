package scene

import (
	"bytes"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"unicode"
)

var (
	// bare matches what any TOML reader takes as the same number or truth value.
	bare    = regexp.MustCompile(`^(true|false|-?(0|[1-9]\d{0,17})(\.\d+)?(e-?\d{1,2})?)$`)
	bareKey = regexp.MustCompile(`^[\w-]+$`)
	// textKeys hold text, even if it looks like a number.
	textKeys = []string{"address", "title", "x-label", "y-label", "background", "name", "sequence", "gradient"}
)

// TOML writes the scene, with its changes, as a scene file. The back end is left
// out, so that the text opens on any machine.
func (s *Scene) TOML() []byte {
	var out bytes.Buffer
	write := func(header, prefix string, t table, keys []string) {
		for _, key := range keys {
			v, ok := t[key]
			if !ok {
				continue
			}
			text := v.toml()
			if slices.Contains(textKeys, key) && v.list == nil {
				text = tomlString(v.text)
			}
			if !bareKey.MatchString(key) {
				key = tomlString(key)
			}
			fmt.Fprintf(&out, "%s%s%s = %s\n", header, prefix, key, text)
			header = ""
		}
	}
	top := maps.Clone(s.top)
	if _, named := top["name"]; !named && len(s.overlays) > 0 && new(Figure).read(nil, "title", value{text: s.Name()}) == nil {
		top["name"] = value{text: s.Name()} // a legend shows it, whatever the file is called
	}
	write("version = "+version+"\n", "", top, slices.Concat(commonKeys, kindKeys[s.top["kind"].text]))
	write("\n[params]\n", "", s.params, s.params.keys())
	for _, over := range s.overlays {
		write("\n[[overlay]]\n", "", over.top, slices.Concat(commonKeys, kindKeys[over.top["kind"].text]))
		write("", "params.", over.params, over.params.keys())
		write("", "view.", s.viewOf(over), overlayKeys)
	}
	write("\n[view]\n", "", s.view, slices.DeleteFunc(slices.Clone(viewKeys), func(key string) bool { return key == "backend" }))
	for _, k := range s.keyframes {
		write("\n[[keyframes]]\n", "", k.values, keyframeKeys)
		write("", "params.", k.params, k.params.keys())
	}
	return out.Bytes()
}

// viewOf returns an overlay's view, with the depth that a flag gave the scene if it takes that.
func (s *Scene) viewOf(over *Scene) table {
	if !s.view["depth"].fromFlag || s.view["address"].place != "" || over.view["depth"].place != "" {
		return over.view
	}
	_, own, err := s.preciseView(0)
	l, _, other := over.layer(0)
	view := maps.Clone(over.view)
	if err == nil && other == nil && l.Letters > 0 && l.Address == nil {
		view["depth"] = value{text: fmt.Sprint(own.Depth)}
	}
	return view
}

func (v value) toml() string {
	if v.list == nil {
		if bare.MatchString(v.text) {
			return v.text
		}
		return tomlString(v.text)
	}
	items := make([]string, len(v.list))
	for i, item := range v.list {
		items[i] = item.toml()
	}
	if len(items) > 0 && v.list[0].list != nil {
		return "[\n  " + strings.Join(items, ",\n  ") + ",\n]"
	}
	return "[" + strings.Join(items, ", ") + "]"
}

func tomlString(text string) string {
	var out strings.Builder
	for _, r := range text {
		if r == '"' || r == '\\' || unicode.IsControl(r) || strings.ContainsRune("\u2028\u2029\ufeff", r) {
			fmt.Fprintf(&out, `\u%04X`, r)
		} else {
			out.WriteRune(r)
		}
	}
	return `"` + out.String() + `"`
}

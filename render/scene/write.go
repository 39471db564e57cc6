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
			out.WriteString(header + prefix)
			if bareKey.MatchString(key) {
				out.WriteString(key)
			} else {
				writeQuoted(&out, key)
			}
			out.WriteString(" = ")
			if slices.Contains(textKeys, key) && v.list == nil {
				writeQuoted(&out, v.text)
			} else {
				v.writeTOML(&out)
			}
			out.WriteByte('\n')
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

// writeTOML writes a value. A list of lists has a line for each.
func (v value) writeTOML(out *bytes.Buffer) {
	if v.list == nil {
		if isBare(v.text) {
			out.WriteString(v.text)
		} else {
			writeQuoted(out, v.text)
		}
		return
	}
	opening, between, closing := "[", ", ", "]"
	if len(v.list) > 0 && v.list[0].list != nil {
		opening, between, closing = "[\n  ", ",\n  ", ",\n]"
	}
	out.WriteString(opening)
	for i, item := range v.list {
		if i > 0 {
			out.WriteString(between)
		}
		item.writeTOML(out)
	}
	out.WriteString(closing)
}

// isBare reports whether any TOML reader takes a text as the same number or truth value.
func isBare(text string) bool {
	const maxWholeDigits = 18
	if text == "true" || text == "false" {
		return true
	}
	d, ok := splitDecimal(strings.TrimPrefix(text, "-"))
	return ok && len(d.whole) <= maxWholeDigits && (d.whole == "0" || d.whole[0] != '0')
}

func writeQuoted(out *bytes.Buffer, text string) {
	out.WriteByte('"')
	for _, r := range text {
		if r == '"' || r == '\\' || unicode.IsControl(r) || r == '\u2028' || r == '\u2029' || r == '\ufeff' {
			fmt.Fprintf(out, `\u%04X`, r)
		} else {
			out.WriteRune(r)
		}
	}
	out.WriteByte('"')
}

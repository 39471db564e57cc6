package value

import (
	"bytes"
	"fmt"
	"strings"
	"unicode"
)

// WriteTOML writes v as a TOML value. A list of lists has a line for each.
func (v Value) WriteTOML(out *bytes.Buffer) {
	if v.List == nil {
		if isBare(v.Text) {
			out.WriteString(v.Text)
		} else {
			WriteQuoted(out, v.Text)
		}
		return
	}
	opening, between, closing := "[", ", ", "]"
	if v.HasRows() {
		opening, between, closing = "[\n  ", ",\n  ", ",\n]"
	}
	out.WriteString(opening)
	for i, item := range v.List {
		if i > 0 {
			out.WriteString(between)
		}
		item.WriteTOML(out)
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

// WriteQuoted writes a text as a TOML string.
func WriteQuoted(out *bytes.Buffer, text string) {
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

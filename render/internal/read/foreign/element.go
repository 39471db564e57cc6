package foreign

import (
	"encoding/xml"
	"errors"
	"io"
	"math/big"
	"strings"

	"github.com/frondlab/frond/render/internal/read/text"
)

// These bound the memory that a file of flames can take.
const (
	maxTag   = 1 << 20 // bytes, with the text that follows it
	maxParts = 1 << 22 // elements and attributes
)

// An element is a flame or one of its children. Nothing deeper bears on a still picture.
type element struct {
	name       string
	line       int
	attributes []xml.Attr
	content    []byte
	children   []*element
}

func (e *element) title() string {
	name, _ := e.get("name")
	return strings.TrimSpace(name)
}

func (e *element) get(name string) (string, bool) {
	for _, a := range e.attributes {
		if a.Name.Local == name {
			return a.Value, true
		}
	}
	return "", false
}

// scanFlames finds the flames, under any root or none.
func scanFlames(source string) (flames []*element, err error) {
	for rest, more := source, true; more; {
		start := len(source) - len(rest)
		var tag string
		if tag, rest, more = strings.Cut(rest, "<"); len(tag) > maxTag {
			return nil, text.Errorf(1+strings.Count(source[:start], "\n"), "this tag or text is over the limit of %d bytes; remove or shorten it", maxTag)
		}
	}
	d := xml.NewDecoder(strings.NewReader(source))
	d.Strict = false // Editors write a bare & in names.
	// The text is already decoded, whatever it declares.
	d.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	var flame, child *element
	for depth, parts := 0, 0; ; {
		line, _ := d.InputPos()
		token, err := d.RawToken()
		switch {
		case errors.Is(err, io.EOF) && flame != nil:
			return nil, text.Errorf(flame.line, "this <flame> has no </flame>; the file may be cut short, or a tag in it left open")
		case errors.Is(err, io.EOF) && flames == nil:
			return nil, text.Errorf(0, "the file has no <flame> element; save it from a flame editor in flam3's format")
		case errors.Is(err, io.EOF):
			return flames, nil
		case err != nil:
			reason := err.Error()
			if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
				line, reason = syntax.Line, syntax.Msg
			}
			return nil, text.Errorf(line, "the XML is broken, %s; mend it, or save the flame again", text.Quote(reason))
		}
		switch t := token.(type) {
		case xml.StartElement:
			e := &element{name: t.Name.Local, line: line, attributes: t.Attr}
			switch parts += 1 + len(t.Attr); {
			case parts > maxParts:
				return nil, text.Errorf(line, "the file is over the limit of %d elements and attributes; split it", maxParts)
			case flame == nil && e.name != "flame":
				continue
			case flame == nil && len(flames) == maxEntries:
				return nil, tooManyEntries(line)
			case flame == nil:
				flame, flames = e, append(flames, e)
			case depth == 1:
				child, flame.children = e, append(flame.children, e)
			}
			depth++
		case xml.EndElement:
			if flame == nil {
				continue
			}
			if depth--; depth == 1 && t.Name.Local != child.name {
				return nil, text.Errorf(child.line, "the tag %s is left open; end it with />", text.Quote(child.name))
			} else if depth == 0 && t.Name.Local != "flame" {
				return nil, text.Errorf(line, "the end tag %s is inside a <flame>; remove it, or put </flame> before it", text.Quote(t.Name.Local))
			} else if depth == 0 {
				flame = nil
			}
		case xml.CharData:
			if depth == 2 {
				child.content = append(child.content, t...)
			}
		}
	}
}

// A flameReader builds a System, and keeps the first fault that it meets. After a fault
// its methods return their defaults, so that callers need check only once.
type flameReader struct {
	*System
	err error
}

func (r *flameReader) fail(e *element, format string, args ...any) {
	if r.err == nil {
		r.err = text.Errorf(e.line, format, args...)
	}
}

// list reads an attribute's numbers, up to a count, or nil if it has none.
func (r *flameReader) list(e *element, name string, most int) (numbers []*big.Rat) {
	value, _ := e.get(name)
	for word := range strings.FieldsSeq(value) {
		if r.err != nil || len(numbers) == most {
			break
		}
		var n *big.Rat
		n, r.err = parseNumber(word, e.line, name)
		numbers = append(numbers, n)
	}
	if r.err != nil {
		return nil
	}
	return numbers
}

// numbers reads an attribute that has as many numbers as its default.
func (r *flameReader) numbers(e *element, name string, otherwise ...*big.Rat) []*big.Rat {
	numbers := r.list(e, name, len(otherwise)+1)
	if len(numbers) == len(otherwise) {
		return numbers
	}
	if value, given := e.get(name); given {
		r.fail(e, "expected %s in %s, but found %s", text.Count(len(otherwise), "number"), name, text.Quote(value))
	}
	return otherwise
}

func (r *flameReader) number(e *element, name string, otherwise *big.Rat) *big.Rat {
	return r.numbers(e, name, otherwise)[0]
}

// whole checks a number of the named attribute.
func (r *flameReader) whole(e *element, name string, n *big.Rat, least, most int) int {
	if x := float(n); n.IsInt() && float64(least) <= x && x <= float64(most) {
		return int(x)
	}
	r.fail(e, "%s must be whole and from %d to the limit of %d, but is %g", name, least, most, float(n))
	return least
}

// affine reads six coefficients, which flam3 writes by columns.
func (r *flameReader) affine(e *element, name string) affine {
	c := r.numbers(e, name, identity[:]...)
	return affine{c[0], c[2], c[1], c[3], c[4], c[5]}
}

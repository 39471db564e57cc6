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
	maxNodes = 1 << 22 // elements and attributes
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
func scanFlames(source string) ([]*element, error) {
	if err := checkTagLengths(source); err != nil {
		return nil, err
	}
	decoder := xml.NewDecoder(strings.NewReader(source))
	decoder.Strict = false // Editors write a bare & in names.
	// The text is already decoded, whatever it declares.
	decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	var s flameScanner
	for {
		line, _ := decoder.InputPos()
		token, err := decoder.RawToken()
		if errors.Is(err, io.EOF) {
			return s.finish()
		}
		if err != nil {
			return nil, brokenXML(line, err)
		}
		switch t := token.(type) {
		case xml.StartElement:
			err = s.start(&element{name: t.Name.Local, line: line, attributes: t.Attr})
		case xml.EndElement:
			err = s.end(t.Name.Local, line)
		case xml.CharData:
			if s.depth == inChild {
				s.child.content = append(s.child.content, t...)
			}
		}
		if err != nil {
			return nil, err
		}
	}
}

func checkTagLengths(source string) error {
	start := 0
	for tag := range strings.SplitSeq(source, "<") {
		if len(tag) > maxTag {
			return text.Errorf(1+strings.Count(source[:start], "\n"), "this tag or text is over the limit of %d bytes; remove or shorten it", maxTag)
		}
		start += len(tag) + 1
	}
	return nil
}

func brokenXML(line int, err error) error {
	reason := err.Error()
	if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
		line, reason = syntax.Line, syntax.Msg
	}
	return text.Errorf(line, "the XML is broken, %s; mend it, or save the flame again", text.Quote(reason))
}

// The depths of a flameScanner.
const (
	outsideFlames = iota
	inFlame
	inChild
)

// A flameScanner gathers flames from start and end tags.
type flameScanner struct {
	flames []*element
	// flame and child are the latest to have begun.
	flame, child *element
	// depth counts the open elements, from the flame inwards.
	depth int
	// nodes counts the elements and attributes so far.
	nodes int
}

func (s *flameScanner) start(e *element) error {
	s.nodes += 1 + len(e.attributes)
	if s.nodes > maxNodes {
		return text.Errorf(e.line, "the file is over the limit of %d elements and attributes; split it", maxNodes)
	}
	switch s.depth {
	case outsideFlames:
		if e.name != "flame" {
			return nil
		}
		if len(s.flames) == maxEntries {
			return tooManyEntries(e.line)
		}
		s.flame = e
		s.flames = append(s.flames, e)
	case inFlame:
		s.child = e
		s.flame.children = append(s.flame.children, e)
	}
	s.depth++
	return nil
}

func (s *flameScanner) end(name string, line int) error {
	switch {
	case s.depth == outsideFlames:
		return nil
	case s.depth == inChild && name != s.child.name:
		return text.Errorf(s.child.line, "the tag %s is left open; end it with />", text.Quote(s.child.name))
	case s.depth == inFlame && name != "flame":
		return text.Errorf(line, "the end tag %s is inside a <flame>; remove it, or put </flame> before it", text.Quote(name))
	}
	s.depth--
	return nil
}

func (s *flameScanner) finish() ([]*element, error) {
	if s.depth != outsideFlames {
		return nil, text.Errorf(s.flame.line, "this <flame> has no </flame>; the file may be cut short, or a tag in it left open")
	}
	if s.flames == nil {
		return nil, text.Errorf(0, "the file has no <flame> element; save it from a flame editor in flam3's format")
	}
	return s.flames, nil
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

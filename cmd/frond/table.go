package main

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"strconv"
	"strings"
)

// A table prints rows as CSV with a header, or as a JSON list of objects. Its cells are numbers,
// dates and addresses, which need no quoting in CSV.
type table struct {
	out    *bufio.Writer
	asJSON bool
	rows   int
}

func newTable(w io.Writer, asJSON bool) *table {
	return &table{out: bufio.NewWriterSize(w, 1<<16), asJSON: asJSON}
}

// write leaves errors to close, since the writer keeps the first.
func (t *table) write(texts ...string) {
	for _, text := range texts {
		_, _ = t.out.WriteString(text)
	}
}

func (t *table) row(names []string, cells ...string) {
	if t.asJSON {
		t.object(names, cells)
	} else {
		if t.rows == 0 {
			t.line(names)
		}
		t.line(cells)
	}
	t.rows++
}

func (t *table) line(cells []string) { t.write(strings.Join(cells, ","), "\n") }

func (t *table) object(names, cells []string) {
	if t.rows == 0 {
		t.write("[\n  {")
	} else {
		t.write(",\n  {")
	}
	for i, cell := range cells {
		if i > 0 {
			t.write(", ")
		}
		// An address is text, even where it looks like a number.
		if names[i] == "address" || !json.Valid([]byte(cell)) {
			cell = strconv.Quote(cell)
		}
		t.write(strconv.Quote(names[i]), ": ", cell)
	}
	t.write("}")
}

func (t *table) close() error {
	if t.asJSON {
		if t.rows == 0 {
			t.write("[]\n")
		} else {
			t.write("\n]\n")
		}
	}
	return t.out.Flush()
}

// facts are a table of two columns for people to read: a label, and what is known of it.
type facts struct{ text strings.Builder }

func (f *facts) say(label, format string, args ...any) {
	fmt.Fprintf(&f.text, "%-14s %s\n", label, fmt.Sprintf(format, args...))
}

func (f *facts) print(w io.Writer) error {
	_, err := io.WriteString(w, f.text.String())
	return err
}

package main

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"math/big"
	"strconv"
	"strings"
	"time"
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
	if t.rows++; !t.asJSON {
		if t.rows == 1 {
			t.write(strings.Join(names, ","), "\n")
		}
		t.write(strings.Join(cells, ","), "\n")
		return
	}
	t.write(map[bool]string{true: "[\n  {", false: ",\n  {"}[t.rows == 1])
	for i, cell := range cells {
		if names[i] == "address" || !json.Valid([]byte(cell)) {
			cell = strconv.Quote(cell)
		}
		t.write(map[bool]string{true: ", "}[i > 0], strconv.Quote(names[i]), ": ", cell)
	}
	t.write("}")
}

func (t *table) close() error {
	if t.asJSON {
		t.write(map[bool]string{true: "[]\n", false: "\n]\n"}[t.rows == 0])
	}
	return t.out.Flush()
}

// trimmed drops the zeros that end a decimal, and the sign of 0.
func trimmed(text string) string {
	if strings.Contains(text, ".") {
		text = strings.TrimSuffix(strings.TrimRight(text, "0"), ".")
	}
	if text == "-0" {
		return "0"
	}
	return text
}

func numberText(v *big.Rat, places int, exact bool) string {
	if exact {
		return v.RatString()
	}
	if places >= 0 {
		return trimmed(v.FloatString(places))
	}
	// The digits that are not known are left to an exponent.
	digits := trimmed(new(big.Rat).Mul(v, powerOfTen(places)).FloatString(0))
	if digits == "0" {
		return digits
	}
	first := strings.IndexAny(digits, "123456789") + 1
	return fmt.Sprint(trimmed(digits[:first]+"."+digits[first:]), "e", len(digits)-first-places)
}

func powerOfTen(exponent int) *big.Rat {
	power, _ := new(big.Rat).SetString(fmt.Sprint("1e", exponent))
	return power
}

func floatText(v float64, places int) string {
	if places < 0 && !math.IsNaN(v) && !math.IsInf(v, 0) {
		return numberText(new(big.Rat).SetFloat64(v), places, false)
	}
	return trimmed(strconv.FormatFloat(v, 'f', places, 64))
}

func chanceText(p *big.Rat, exact bool) string {
	if exact {
		return p.RatString()
	}
	return new(big.Float).SetPrec(53).SetRat(p).Text('g', -1)
}

// dateText writes days from 1970-01-01.
func dateText(days float64) string {
	t := time.Unix(int64(math.Round(days*24*60*60)), 0).UTC()
	return strings.TrimSuffix(t.Format("2006-01-02T15:04:05"), "T00:00:00")
}

package table

import (
	"strings"
	"unicode"
)

// A record is a row of the file, which quotes may carry over several lines.
type record struct {
	cells  []string
	raw    string
	line   int
	offset int
}

// cell is empty beyond the end of a short row.
func (r record) cell(i int) string {
	if i < len(r.cells) {
		return r.cells[i]
	}
	return ""
}

// filled is the width without empty cells at the end.
func (r record) filled() int {
	n := len(r.cells)
	for n > 0 && r.cells[n-1] == "" {
		n--
	}
	return n
}

// A scanner splits text into records. Unlike encoding/csv it copies nothing, takes runs
// of spaces as a separator, and keeps a stray quote from swallowing the rows below it.
type scanner struct {
	record    // the latest, whose cells the next overwrites
	source    string
	separator byte   // a space stands for any run of spaces and tabs
	at, lines int    // how much has been read, in bytes and in lines
	comment   string // the latest
}

// next moves to the next record that is not blank, a comment or a ruled line.
func (s *scanner) next() bool {
	for s.at < len(s.source) {
		s.offset, s.line = s.at, s.lines+1
		rest := s.source[s.at:]
		line, _, _ := strings.Cut(rest, "\n")
		length := len(line)
		bare := trim(line)
		s.cells = s.cells[:0]
		if body, ok := s.commented(bare); ok {
			s.comment = body
		} else if inner, ok := tuple(bare); ok && s.separator == ',' {
			s.split(inner, len(inner))
		} else if bare != "" && !ruled(bare) {
			length = s.split(rest, length)
		}
		s.raw = rest[:length]
		s.at += length + 1
		s.lines += 1 + strings.Count(s.raw[len(line):], "\n")
		// Two quotes alone are how a missing value is written in a single column.
		if s.filled() > 0 || bare == `""` {
			return true
		}
	}
	return false
}

// commented returns the text of a line that is a comment.
func (s *scanner) commented(line string) (body string, ok bool) {
	switch {
	case line == "" || isDigit(line[0]) || spreadsheetError(line):
		return "", false
	case line[0] == '#', line[0] == '%', line[0] == '!', line[0] == ';' && s.separator != ';':
		return strings.TrimLeft(line, line[:1]), true
	case strings.HasPrefix(line, "```"), len(line) == 5 && strings.EqualFold(line[:4], "sep="):
		return "", true
	}
	return strings.CutPrefix(line, "//")
}

// tuple takes the brackets from a point written as (1, 2).
func tuple(line string) (inner string, ok bool) {
	inner, opens := strings.CutPrefix(line, "(")
	if !opens {
		return "", false
	}
	inner, closes := strings.CutSuffix(strings.TrimSuffix(inner, ","), ")")
	return inner, closes && strings.Contains(inner, ",") && !strings.ContainsAny(inner, "()")
}

// ruled reports whether a line is only a rule, such as |---|---|.
func ruled(line string) bool {
	return !isDigit(line[len(line)-1]) && strings.Trim(line, "-=+|: \t") == "" &&
		(strings.Contains(line, "---") || strings.Contains(line, "==="))
}

// split reads the cells of the record that begins rest, whose first line has so many
// bytes, and returns the length of the record.
func (s *scanner) split(rest string, end int) int {
	i := 0
	if s.separator == '|' && rest[0] == '|' {
		i++
	}
	for ; i <= end && len(s.cells) <= maxColumns; i++ {
		for i < end && s.padding(rest[i]) {
			i++
		}
		if i == end && s.separator == ' ' {
			break
		}
		if cell, length := s.quoted(rest[i:]); length > 0 {
			s.cells = append(s.cells, trim(cell))
			i += length
			if i > end {
				// The quotes held a line end, so the record goes on to the end of a later line.
				line, _, _ := strings.Cut(rest[i:], "\n")
				end = i + len(line)
			}
			continue
		}
		start := i
		for ; i < end && !s.separates(rest[i]); i++ {
			if rest[i] == '#' && remark(rest[:i], rest[i:end]) {
				if i > start {
					s.add(trim(rest[start:i]))
				}
				return end
			}
		}
		s.add(trim(rest[start:i]))
	}
	return end
}

func (s *scanner) add(cell string) {
	if n := len(s.cells); s.separator == ' ' && n > 0 && belongs(s.cells[n-1], cell) {
		s.cells[n-1] += " " + cell
	} else {
		s.cells = append(s.cells, cell)
	}
}

// belongs keeps a time of day with its date, and a unit with its name, although a space
// parts them.
func belongs(before, cell string) bool {
	if strings.Contains(cell, ":") || cell == "AM" || cell == "PM" {
		_, ok := parseDate(before + " " + cell)
		return ok
	}
	return cell != "" && (cell[0] == '(' || cell[0] == '[') && !strings.ContainsAny(before, "([") &&
		contentOf(before) == word && contentOf(cell) == word
}

// remark reports whether a # begins a comment after a row's last number.
func remark(before, after string) bool {
	number := strings.TrimRight(before, " \t")
	return number != "" && len(number) < len(before) && isDigit(number[len(number)-1]) && !spreadsheetError(after)
}

func (s *scanner) separates(c byte) bool { return c == s.separator || s.separator == ' ' && c == '\t' }

func (s *scanner) padding(c byte) bool { return c == ' ' || c == '\t' && s.separator != '\t' }

// quoted reads a cell in quotes, up to its separator. The length is 0 if there is none.
func (s *scanner) quoted(rest string) (cell string, length int) {
	if rest == "" || rest[0] != '"' {
		return "", 0
	}
	for i := 1; ; i++ {
		next := strings.IndexByte(rest[i:], '"')
		if next < 0 {
			return "", 0
		}
		i += next + 1
		if i < len(rest) && rest[i] == '"' {
			// Two quotes stand for one.
			continue
		}
		cell = strings.ReplaceAll(rest[1:i-1], `""`, `"`)
		for i < len(rest) && !s.separates(rest[i]) && s.padding(rest[i]) {
			i++
		}
		if i < len(rest) && rest[i] != '\n' && !s.separates(rest[i]) {
			return "", 0
		}
		return cell, i
	}
}

// trim also removes the invisible characters that come with text copied from a page.
func trim(s string) string {
	if s == "" || s[0] > ' ' && s[0] < 0x80 && s[len(s)-1] > ' ' && s[len(s)-1] < 0x80 {
		return s
	}
	return strings.TrimFunc(s, func(r rune) bool { return unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) })
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

// digits splits s after the digits that begin it.
func digits(s string) (run, rest string) {
	i := 0
	for i < len(s) && isDigit(s[i]) {
		i++
	}
	return s[:i], s[i:]
}

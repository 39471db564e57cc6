package foreign

import (
	"math"
	"math/big"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/frondlab/frond/render/internal/decimal"
	"github.com/frondlab/frond/render/internal/read/text"
)

// The numbers of a map, without its chance.
const (
	PlaneNumbers = 6
	SpaceNumbers = 12
)

var (
	ifsComment = regexp.MustCompile("(?m);.*|^```.*")
	spaceMark  = regexp.MustCompile(`(?i)\(\s*3d\s*\)`)
)

// An ifsEntry is name { body }, with the comments gone.
type ifsEntry struct {
	name, body string
	line       int // of the start of the body
	space      bool
	unclosed   bool
	strayLine  int // of numbers that follow the closing brace, or 0
}

func (e ifsEntry) title() string { return e.name }

func isSeparator(r rune) bool { return r == ',' || unicode.IsSpace(r) }

// beginsWithNumber reports whether the first word of s is a number.
func beginsWithNumber(s string) bool {
	for word := range strings.FieldsFuncSeq(s, isSeparator) {
		return numberPattern.MatchString(strings.ReplaceAll(word, "−", "-"))
	}
	return false
}

// scanIFS finds the entries but reads none, so that a bad one does not spoil the rest.
func scanIFS(source string) (entries []ifsEntry, err error) {
	source, _, _ = strings.Cut(source, "\x1a")
	source = ifsComment.ReplaceAllString(source, "")
	if !strings.Contains(source, "{") && beginsWithNumber(source) {
		return []ifsEntry{{body: source, line: 1}}, nil
	}
	rest, line := source, 1
	for {
		head, after, found := strings.Cut(rest, "{")
		e := ifsEntry{line: line + strings.Count(head, "\n")}
		between := head
		if found {
			e.name, e.space, between = heading(head)
		}
		if n := len(entries); n > 0 && entries[n-1].strayLine == 0 && beginsWithNumber(between) {
			blank := len(between) - len(strings.TrimLeftFunc(between, isSeparator))
			entries[n-1].strayLine = line + strings.Count(between[:blank], "\n")
		}
		if !found {
			break
		}
		e.body, rest, e.unclosed = cutBody(after)
		line = e.line + strings.Count(e.body, "\n")
		if strings.EqualFold(e.name, "comment") || e.name == "" && !beginsWithNumber(e.body) {
			continue
		}
		if len(entries) == maxEntries {
			return nil, tooManyEntries(e.line)
		}
		entries = append(entries, e)
	}
	for _, e := range entries {
		if beginsWithNumber(e.body) {
			return entries, nil
		}
	}
	if strings.TrimSpace(source) == "" {
		return nil, text.Errorf(0, "the file has no entries; write one as name { a b c d e f p … }")
	}
	return nil, text.Errorf(0, "this is not a Fractint file, with entries such as name { a b c d e f p … }; unrelated programs also name their files .ifs")
}

// cutBody splits what follows an opening brace into the entry's body and the rest of the file.
func cutBody(s string) (body, rest string, unclosed bool) {
	end := strings.IndexAny(s, "{}")
	if end < 0 {
		end = len(s)
	}
	if rest, closed := strings.CutPrefix(s[end:], "}"); closed {
		return s[:end], rest, false
	}
	// The line of the next brace belongs to the next entry.
	end = strings.LastIndexByte(s[:end], '\n') + 1
	return s[:end], s[end:], true
}

// heading reads the name on the last line before a brace, and returns what lies above it.
func heading(head string) (name string, space bool, before string) {
	head = strings.TrimRightFunc(head, unicode.IsSpace)
	if marks := spaceMark.FindAllStringIndex(head, -1); marks != nil {
		if last := marks[len(marks)-1]; !strings.Contains(head[last[1]:], "\n") {
			head = strings.TrimRightFunc(head[:last[0]], unicode.IsSpace)
			space = true
		}
	}
	start := strings.LastIndexByte(head, '\n') + 1
	name = strings.TrimSpace(head[start:])
	if end := strings.IndexFunc(name, func(r rune) bool { return r == '(' || unicode.IsSpace(r) }); end >= 0 {
		name = name[:end]
	}
	return name, space, head[:start]
}

// ReadIFS reads an entry of a Fractint file, chosen by its name in any case or by its
// number from 1. If entry is empty it takes the first.
func ReadIFS(source, entry string) (*System, error) {
	entries, err := scanIFS(source)
	if err != nil {
		return nil, err
	}
	i, s, err := pick(namesOf(entries), entry)
	if err != nil {
		return nil, err
	}
	e := entries[i]
	if e.unclosed {
		return nil, text.Errorf(e.line, "entry %s has no closing brace; add } after its last map", label(i, e.name))
	}
	if e.strayLine > 0 {
		s.warn("ignored the numbers at line %d, which are outside the braces of any entry", e.strayLine)
	}
	numbers, rows, err := e.numbers("entry " + label(i, e.name))
	if err != nil {
		return nil, err
	}
	size, stride, err := e.shape(len(numbers), rows)
	if err != nil {
		return nil, err
	}
	if len(numbers) > MaxMaps*stride {
		return nil, tooManyMaps(e.line)
	}
	s.Space = size == SpaceNumbers
	if s.Space && !e.space && e.name != "" {
		s.warn("took entry %s to be in space, by the length of its rows; Fractint needs (3D) after the name", label(i, e.name))
	}
	var chances []*big.Rat
	for numbersOfMap := range slices.Chunk(numbers, stride) {
		s.Maps = append(s.Maps, texts(numbersOfMap[:size]))
		chances = append(chances, numbersOfMap[size:]...)
	}
	s.weigh(chances)
	return s, nil
}

// A row is a line that has numbers.
type row struct{ line, count int }

// numbers reads the body. where names the entry in a message.
func (e ifsEntry) numbers(where string) (numbers []*big.Rat, rows []row, err error) {
	line := e.line
	for s := range strings.Lines(e.body) {
		before := len(numbers)
		for word := range strings.FieldsFuncSeq(s, isSeparator) {
			r, err := parseNumber(word, line, where)
			if err != nil {
				return nil, nil, err
			}
			numbers = append(numbers, r)
			if len(numbers) > MaxMaps*(SpaceNumbers+1) {
				return nil, nil, tooManyMaps(e.line)
			}
		}
		if len(numbers) > before {
			if decimalCommas.MatchString(s) && !strings.Contains(s, ".") {
				return nil, nil, text.Errorf(line, "%s seems to have decimal commas, but commas part numbers here; write points", text.Quote(strings.TrimSpace(s)))
			}
			rows = append(rows, row{line, len(numbers) - before})
		}
		line++
	}
	if numbers == nil {
		return nil, nil, text.Errorf(e.line, "%s has no maps; choose another with `entry`", where)
	}
	return numbers, rows, nil
}

var decimalCommas = regexp.MustCompile(`\d,\d+[ \t]+[-+]?\d`)

// shape finds how many numbers make a map, and how many with its chance if it has one.
// Numbers need not keep to lines, but lines are all that tells 7 maps of 6 from 6 of 7.
func (e ifsEntry) shape(total int, rows []row) (size, stride int, err error) {
	allRowsHave := func(count int) bool {
		return !slices.ContainsFunc(rows, func(r row) bool { return r.count != count })
	}
	size = PlaneNumbers
	if e.space || allRowsHave(SpaceNumbers+1) || allRowsHave(SpaceNumbers) && total%(PlaneNumbers+1) != 0 {
		size = SpaceNumbers
	}
	switch {
	case aligned(rows, size) && !aligned(rows, size+1):
		return size, size, nil
	case total%(size+1) == 0:
		return size, size + 1, nil
	}
	odd, usual := rows[len(rows)-1], size+1
	if rows[0].count == size && odd.count == size {
		usual = size
	}
	for _, r := range rows {
		if r.count != usual {
			odd = r
			break
		}
	}
	return 0, 0, text.Errorf(odd.line, "this line has %s, and its entry %d in all; give every map %d, or every map %d with its chance last",
		text.Count(odd.count, "number"), total, size, size+1)
}

// aligned reports whether the rows hold whole maps of so many numbers, with no line running from
// the middle of one map into the next.
func aligned(rows []row, stride int) bool {
	at := 0
	for _, r := range rows {
		if at+r.count > stride && (at > 0 || r.count%stride != 0) {
			return false
		}
		at = (at + r.count) % stride
	}
	return at == 0
}

// weigh sets the weights that Fractint gives: it takes the first map whose running sum of
// chances reaches a uniform number in [0, 1], or else the last.
func (s *System) weigh(chances []*big.Rat) {
	if chances == nil {
		return
	}
	if !slices.ContainsFunc(chances, func(chance *big.Rat) bool { return chance.Sign() != 0 }) {
		s.warn("every chance is 0, so the maps are weighed by area")
		return
	}
	const rounding = 0.011 // three chances of 0.33 need no remark
	running, reached := zero, zero
	surprising := false
	for i, chance := range chances {
		running = add(running, chance)
		next := running
		if i == len(chances)-1 || next.Cmp(one) > 0 {
			next = one
		} else if next.Cmp(reached) < 0 {
			next = reached
		}
		share := sub(next, reached)
		reached = next
		s.Weights = append(s.Weights, decimal.Text(share))
		if share.Sign() == 0 || math.Abs(float(sub(share, chance))) > rounding {
			surprising = true
		}
	}
	if surprising {
		s.warn("the chances sum to %g, and Fractint's running sum makes them %s", float(running), text.List(s.Weights))
	}
}

package table

import (
	"math/big"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

const (
	day = 24 * time.Hour
	// A year of two digits is in the 1900s from pivotYear on, as in POSIX.
	pivotYear = 69
	// Bare digits, or two numbers such as 3/2020, pass for a date only in these years.
	firstLikelyYear, lastLikelyYear = 1700, 2200
)

// orders are the ways to read three numbers as a date.
var orders = []string{"dmy", "mdy", "ymd"}

// A date is a cell in the shape of one. It may still name a day that does not exist.
type date struct {
	fields    [3]int
	order     string // empty if the cell does not show it
	shortYear bool
	clock     time.Duration // after midnight UTC, which a zone may take out of the day
}

var isoDate = regexp.MustCompile(`^\d{4}-\d\d-\d\d`)

// Date reads an ISO date with an optional time, as days since 1970-01-01 UTC. The day
// must be there, since 2020-10 is also a subtraction.
func Date(text string) (*big.Rat, bool) {
	text = trim(text)
	d, ok := parseDate(text)
	if !ok || !isoDate.MatchString(text) {
		return nil, false
	}
	if days, ok := d.days("ymd"); ok {
		return exact(d.spell(days)), true
	}
	return nil, false
}

func parseDate(cell string) (d date, ok bool) {
	const shortest, longest = len("1/1/20"), 64
	if len(cell) < shortest || len(cell) > longest {
		return d, false
	}
	s := narrow(cell)
	if colon := strings.IndexByte(s, ':'); colon >= 0 {
		before := strings.TrimRight(s[:colon], "0123456789")
		d.clock, ok = parseClock(s[len(before):])
		if !ok {
			return d, false
		}
		s = strings.TrimRight(before, "Tt_, ")
	}
	if strings.ContainsFunc(s, func(r rune) bool { return r >= 'A' }) {
		ok = d.readWords(strings.ToLower(s))
	} else {
		ok = d.readNumbers(s)
	}
	return d, ok
}

// readNumbers reads 2020-03-04, 3/4/2020, 3.4.20, 2020-03 or 03/2020.
func (d *date) readNumbers(s string) bool {
	a, s := digits(s)
	if a == "" || s == "" || !strings.ContainsAny(s[:1], "-/.") {
		return false
	}
	mark := s[:1]
	b, s := digits(s[1:])
	if s == "" && mark != "." {
		if len(b) == 4 {
			a, b = b, a
		}
		if len(a) != 4 || !d.set("ymd", a, b, "1") {
			return false
		}
		year, month := d.fields[0], d.fields[1]
		return 1 <= month && month <= 12 && (mark == "-" || isLikelyYear(year))
	}
	c, found := strings.CutPrefix(s, mark)
	if len(a) == 4 {
		return found && d.set("ymd", a, b, c)
	}
	return found && d.set("", a, b, c)
}

func isLikelyYear(year int) bool { return firstLikelyYear <= year && year <= lastLikelyYear }

// readWords reads 4 March 2020, Wed Mar 4th, 2020, 04-Mar-20 or March 2020.
func (d *date) readWords(s string) bool {
	var numbers []string
	month := ""
	for w := range strings.FieldsFuncSeq(s, func(r rune) bool { return strings.ContainsRune(" ,-/.", r) }) {
		run, suffix := digits(w)
		if run != "" && slices.Contains([]string{"", "st", "nd", "rd", "th"}, suffix) {
			numbers = append(numbers, run)
		} else if m := monthNamed(w); m != 0 && month == "" {
			month = strconv.Itoa(int(m))
		} else if !isWeekday(w) {
			return false
		}
	}
	switch {
	case len(numbers) == 1:
		return len(numbers[0]) == 4 && d.set("ymd", numbers[0], month, "1")
	case len(numbers) != 2:
		return false
	case len(numbers[0]) == 4:
		return d.set("ymd", numbers[0], month, numbers[1])
	}
	return d.set("dmy", numbers[0], month, numbers[1])
}

// abbreviates reports whether a word is at least the first three letters of a name.
func abbreviates(word, name string) bool {
	return len(word) >= 3 && strings.EqualFold(word, name[:min(len(word), len(name))])
}

// monthNamed returns 0 if the word names no month.
func monthNamed(word string) time.Month {
	for month := time.January; month <= time.December; month++ {
		if abbreviates(word, month.String()) {
			return month
		}
	}
	return 0
}

func isWeekday(word string) bool {
	for weekday := time.Sunday; weekday <= time.Saturday; weekday++ {
		if abbreviates(word, weekday.String()) {
			return true
		}
	}
	return false
}

// set takes three fields if they are digits, and of lengths that suit a date.
func (d *date) set(order, a, b, c string) bool {
	for i, field := range [...]string{a, b, c} {
		if run, rest := digits(field); run == "" || rest != "" || len(run) > 4 {
			return false
		}
		d.fields[i], _ = strconv.Atoi(field)
	}
	year, other := c, a
	if order == "ymd" {
		year, other = a, c
	}
	d.order = order
	d.shortYear = len(year) == 2
	return len(b) <= 2 && len(other) <= 2 && (len(year) == 2 || len(year) == 4)
}

// compactDate reads YYYYMMDD, or another order if one is given, and then perhaps hhmm or hhmmss.
func compactDate(number, order string) (d date, ok bool) {
	yearLast := order == "dmy" || order == "mdy"
	if yearLast {
		// As a number, the date has lost any zero that began it.
		number = strings.Repeat("0", len(number)%2) + number
	}
	if run, rest := digits(number); rest != "" || len(run) != 8 && len(run) != 12 && len(run) != 14 {
		return d, false
	}
	if t := number[8:]; t != "" {
		d.clock, ok = parseClock(t[:2] + ":" + t[2:4] + ":" + (t + "00")[4:6])
		if !ok {
			return d, false
		}
	}
	if yearLast {
		ok = d.set(order, number[:2], number[2:4], number[4:8])
		return d, ok
	}
	ok = d.set("ymd", number[:4], number[4:6], number[6:8])
	return d, ok && (order != "" || isLikelyYear(d.fields[0]))
}

// days counts from 1970-01-01, if the date exists. Its own order overrides the one given.
func (d date) days(order string) (int64, bool) {
	if d.order != "" {
		order = d.order
	} else if order == "ymd" && !d.shortYear {
		return 0, false
	}
	field := func(letter byte) int { return d.fields[strings.IndexByte(order, letter)] }
	year, month := field('y'), time.Month(field('m'))
	if d.shortYear {
		year = 1900 + pivotYear + (year+100-pivotYear)%100
	}
	t := time.Date(year, month, field('d'), 0, 0, 0, 0, time.UTC)
	_, m, n := t.Date()
	return t.Unix() / int64(day/time.Second), m == month && n == field('d')
}

// spell adds the time of day to whole days, as a fraction in its lowest terms.
func (d date) spell(days int64) string {
	// Euclid's algorithm finds the greatest common divisor of the day and the time.
	divisor := int64(day)
	for rest := int64(d.clock.Abs()); rest != 0; {
		divisor, rest = rest, divisor%rest
	}
	above, below := int64(d.clock)/divisor, int64(day)/divisor
	switch {
	case below == 1:
		return strconv.FormatInt(days+above, 10)
	case below < 1<<40: // days < 2^22, so this cannot overflow
		return strconv.FormatInt(days*below+above, 10) + "/" + strconv.FormatInt(below, 10)
	}
	return new(big.Rat).Add(big.NewRat(days, 1), big.NewRat(above, below)).String()
}

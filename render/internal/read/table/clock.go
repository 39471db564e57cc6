package table

import (
	"strconv"
	"strings"
	"time"
)

// parseClock reads h:mm, then perhaps seconds to nine places, AM or PM, and a zone.
func parseClock(s string) (time.Duration, bool) {
	ok := true
	// field takes one or two digits, and the colon before them if there is one.
	field := func(most int) time.Duration {
		s = strings.TrimPrefix(s, ":")
		run, _ := digits(s[:min(len(s), 2)])
		n, err := strconv.Atoi(run)
		s, ok = s[len(run):], ok && err == nil && n <= most
		return time.Duration(n)
	}
	hour := field(24)
	if !strings.HasPrefix(s, ":") {
		return 0, false
	}
	t := field(59) * time.Minute
	if strings.HasPrefix(s, ":") {
		t += field(60) * time.Second
		if s != "" && (s[0] == '.' || s[0] == ',') {
			var part string
			if part, s = digits(s[1:]); part == "" || len(part) > 9 {
				return 0, false
			}
			nanoseconds, _ := strconv.Atoi((part + "00000000")[:9])
			t += time.Duration(nanoseconds)
		}
	}
	s = strings.ToUpper(strings.TrimLeft(s, " "))
	if strings.HasPrefix(s, "AM") || strings.HasPrefix(s, "PM") {
		ok = ok && hour <= 12
		if hour %= 12; s[0] == 'P' {
			hour += 12
		}
		s = strings.TrimLeft(s[2:], " ")
	}
	t += hour * time.Hour
	ok = ok && t <= day
	for _, utc := range []string{"Z", "UTC", "GMT"} {
		s = strings.TrimPrefix(s, utc)
	}
	if s != "" && (s[0] == '+' || s[0] == '-') {
		var west bool
		s, west = cutSign(s)
		offset := field(23) * time.Hour
		if s != "" {
			offset += field(59) * time.Minute
		}
		if west {
			offset = -offset
		}
		t -= offset
	}
	return t, ok && s == ""
}

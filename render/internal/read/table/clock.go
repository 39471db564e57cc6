package table

import (
	"strconv"
	"strings"
	"time"
)

// parseClock reads h:mm, then perhaps seconds to nine places, AM or PM, and a zone. It returns
// the time after midnight UTC.
func parseClock(s string) (time.Duration, bool) {
	c := clockReader{rest: s}
	hour := c.field(24)
	if !strings.HasPrefix(c.rest, ":") {
		return 0, false
	}
	t := c.field(59) * time.Minute
	t += c.seconds()
	t += c.hourOfDay(hour) * time.Hour
	if t > day {
		return 0, false
	}
	t -= c.zone()
	return t, !c.failed && c.rest == ""
}

// A clockReader takes the parts of a time of day from the front of some text.
type clockReader struct {
	rest   string
	failed bool
}

// field takes one or two digits, and the colon before them if there is one.
func (c *clockReader) field(most int) time.Duration {
	c.rest = strings.TrimPrefix(c.rest, ":")
	run, _ := digits(c.rest[:min(len(c.rest), 2)])
	c.rest = c.rest[len(run):]
	n, err := strconv.Atoi(run)
	if err != nil || n > most {
		c.failed = true
	}
	return time.Duration(n)
}

// seconds takes :ss and its fraction, if they are there.
func (c *clockReader) seconds() time.Duration {
	if !strings.HasPrefix(c.rest, ":") {
		return 0
	}
	whole := c.field(60) * time.Second
	if c.rest == "" || c.rest[0] != '.' && c.rest[0] != ',' {
		return whole
	}
	var part string
	part, c.rest = digits(c.rest[1:])
	if part == "" || len(part) > 9 {
		c.failed = true
		return 0
	}
	nanoseconds, _ := strconv.Atoi((part + "00000000")[:9])
	return whole + time.Duration(nanoseconds)
}

// hourOfDay takes AM or PM, if one is there, and returns an hour on the clock of 24.
func (c *clockReader) hourOfDay(hour time.Duration) time.Duration {
	c.rest = strings.ToUpper(strings.TrimLeft(c.rest, " "))
	afternoon := strings.HasPrefix(c.rest, "PM")
	if !afternoon && !strings.HasPrefix(c.rest, "AM") {
		return hour
	}
	c.rest = strings.TrimLeft(c.rest[2:], " ")
	if hour > 12 {
		c.failed = true
	}
	if afternoon {
		return hour%12 + 12
	}
	return hour % 12
}

// zone takes any zone, and returns how far it is ahead of UTC.
func (c *clockReader) zone() time.Duration {
	for _, utc := range []string{"Z", "UTC", "GMT"} {
		c.rest = strings.TrimPrefix(c.rest, utc)
	}
	if c.rest == "" || c.rest[0] != '+' && c.rest[0] != '-' {
		return 0
	}
	var west bool
	c.rest, west = cutSign(c.rest)
	offset := c.field(23) * time.Hour
	if c.rest != "" {
		offset += c.field(59) * time.Minute
	}
	if west {
		return -offset
	}
	return offset
}

// Package foreign reads the systems of other programs: Fractint's .ifs, and
// flam3's .flame where every map is linear. The faults that it finds are *text.Error.
package foreign

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/frondlab/frond/render/internal/read/text"
)

// Limits on a file, which its writers keep to as well.
const (
	MaxMaps      = 1 << 16
	MaxChaosMaps = 1 << 8  // in a flame with chaos, which has a factor for each pair
	MaxSide      = 1 << 18 // pixels
)

// Limits on a file that is read.
const (
	maxEntries  = 1 << 16
	maxSymmetry = 1 << 10
	maxZoom     = 1000
	maxNumber   = 100 // characters
	maxExponent = 400
)

// A System is one entry of a file. Its numbers are exact decimals, or formulas that
// package expr reads.
type System struct {
	Name  string
	Space bool
	// Maps hold a b c d e f for (ax+by+e, cx+dy+f), or in space nine entries by rows and
	// then the translation. A flame's maps of symmetry come last, and do not contract.
	Maps [][]string
	// Weights are nil to weigh by area. A flame's are positive but need not sum to 1.
	// Fractint's are the chances that its running sum gives, and may be 0.
	Weights []string
	// Chaos[i][j] multiplies the weight of map j after map i. It is nil if all are 1.
	Chaos [][]string
	// Opacity is how much a point counts after each map, and nil if all are 1.
	Opacity []string
	// Colours hold each map's colour and speed, for c ← speed·colour + (1−speed)·c.
	Colours  [][2]string
	Gradient []uint32 // 0xRRGGBB for c from 0 to 1, or nil
	// Transform is a map of each plotted point, after which y points up. It may be nil.
	Transform     []string
	Window        []string // x0, x1, y0, y1 after Transform, or nil
	Width, Height int
	Background    string // #rrggbb, or empty
	Warnings      []string
}

func (s *System) warn(format string, args ...any) {
	s.Warnings = append(s.Warnings, fmt.Sprintf(format, args...))
}

// Entries lists the names in a file of flames or of Fractint's. An entry without a name
// has an empty one, and a file that cannot be read has none.
func Entries(source string, flame bool) []string {
	if flame {
		flames, _ := scanFlames(source)
		return namesOf(flames)
	}
	entries, _ := scanIFS(source)
	return namesOf(entries)
}

func namesOf[E interface{ title() string }](entries []E) (names []string) {
	for _, e := range entries {
		names = append(names, e.title())
	}
	return names
}

// label names an entry in a message.
func label(i int, name string) string {
	if name == "" {
		return strconv.Itoa(i + 1)
	}
	return fmt.Sprintf("%d %s", i+1, text.Quote(name))
}

// pick finds an entry by name or by number, or takes the first, and starts its System.
func pick(names []string, entry string) (int, *System, error) {
	labels := make([]string, len(names))
	for i, name := range names {
		labels[i] = label(i, name)
	}
	entry = strings.TrimSpace(entry)
	if entry == "" {
		s := &System{Name: names[0]}
		if len(names) > 1 {
			s.warn("took entry %s; `entry` chooses another: %s", labels[0], text.List(labels[1:]))
		}
		return 0, s, nil
	}
	same := func(name string) bool { return strings.EqualFold(name, entry) }
	i := slices.IndexFunc(names, same)
	if n, err := strconv.Atoi(entry); i < 0 && err == nil && 1 <= n && n <= len(names) {
		i = n - 1
	}
	if i < 0 {
		return 0, nil, text.Errorf(0, "there is no entry %s; give `entry` the name or number of one of %s", text.Quote(entry), text.List(labels))
	}
	s := &System{Name: names[i]}
	if j := slices.IndexFunc(names[i+1:], same); j >= 0 {
		s.warn("took entry %s, but entry %d has the same name; `entry` takes a number too", labels[i], i+j+2)
	}
	return i, s, nil
}

func tooManyEntries(line int) error {
	return text.Errorf(line, "the file is over the limit of %d entries; split it", maxEntries)
}

func tooManyMaps(line int) error {
	return text.Errorf(line, "this entry is over the limit of %d maps; use fewer", MaxMaps)
}

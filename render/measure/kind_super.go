package measure

import (
	"math/big"

	"github.com/frondlab/frond/render/scene"
)

// poolMaps lists the maps of each system of a super function, in the order in which the
// sequence first uses the systems.
func poolMaps(subject *scene.Subject) (maps []Map) {
	f, err := subject.Function()
	if err != nil || subject.Maps() != nil || subject.Formulas() != nil {
		return mapsOf(subject)
	}
	// The levels that come from one system share its numbers, so a pointer identifies it.
	seen := map[*big.Rat]bool{}
	for i, level := range f.Levels() {
		system := level.Cells[0].From
		if !seen[system] {
			seen[system] = true
			maps = append(maps, levelMaps(f, i, level)...)
		}
	}
	return maps
}

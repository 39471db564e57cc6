package write

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"strings"
	"unicode"
)

// writeIFS writes one entry for Fractint. That format has no view or colours, which are
// left out. Chaos and opacity would change the attractor, and are refused.
func writeIFS(ctx context.Context, out *Output, m *Maps) error {
	if err := m.check(); err != nil {
		return err
	}
	if m.hasChaos() || !allOne(m.Opacity) {
		return refusef("a Fractint file cannot hold chaos or opacity; export to .flame instead")
	}
	var file bytes.Buffer
	file.WriteString(fractintName(cmp.Or(m.Name, "frond")))
	if m.inSpace() {
		file.WriteString(" (3D)")
	}
	file.WriteString(" {\n")
	for i, chance := range m.chances() {
		fmt.Fprintf(&file, "  %s %s\n", spell(m.Maps[i]...), spell(chance))
	}
	file.WriteString("}\n")
	return out.Bytes(ctx, file.Bytes())
}

// fractintName returns the nearest name that Fractint reads whole, and does not take for syntax.
func fractintName(name string) string {
	const longest = 18
	letters := []rune(name)
	letters = letters[:min(len(letters), longest)]
	for i, r := range letters {
		if !unicode.IsGraphic(r) || unicode.IsSpace(r) || strings.ContainsRune("(){};`", r) {
			letters[i] = '_'
		}
	}
	name = string(letters)
	if strings.EqualFold(name, "comment") {
		return name + "_"
	}
	return name
}

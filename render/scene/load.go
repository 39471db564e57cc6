package scene

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/frondlab/frond/render/internal/pngfile"
	"github.com/frondlab/frond/render/internal/value"
)

var hasKind = regexp.MustCompile(`(?m)^\s*["']?kind["']?\s*=`)

// Load reads a gallery name, a scene file, a table of points, a Fractint .ifs, a .flame, or a
// PNG that frond wrote; "-" is standard input. A gallery name wins over a file of the same
// name, which "./" reaches. A Loader also picks within the file.
func Load(name string) (*Scene, error) { return load(name, nil) }

// Open is Load for a command line. Its flags are names among Flags, each with its text. Those of
// TableGroup and FileGroup pick within the file, and the others go to Set.
func Open(name string, flags [][2]string) (*Scene, error) {
	picks, others := splitPicks(flags)
	s, err := load(name, picks)
	if err != nil {
		return nil, err
	}
	for _, flag := range others {
		if err := s.Set(flag[0], flag[1]); err != nil {
			return nil, err
		}
	}
	return s, nil
}

// splitPicks takes out the flags that pick within a file.
func splitPicks(flags [][2]string) (picks value.Table, others [][2]string) {
	picks = value.Table{}
	for _, flag := range flags {
		name, text := flag[0], flag[1]
		if settingNamed(name).typ.picks {
			picks[name] = fromFlag(name, text)
		} else {
			others = append(others, flag)
		}
	}
	return picks, others
}

// refusePicks reports a pick that means nothing for what is being read.
func refusePicks(picks value.Table, what string, allowed ...string) error {
	for _, key := range picks.Keys() {
		if !slices.Contains(allowed, key) {
			return picks[key].Errorf("this does not apply to %s", what)
		}
	}
	return nil
}

func load(name string, picks value.Table) (*Scene, error) {
	if source, ok := GalleryText(name); ok {
		return loadEmbedded(name, []byte(source), picks, "a gallery scene")
	}
	raw, err := readFile(name)
	if errors.Is(err, fs.ErrNotExist) {
		err = fmt.Errorf("there is no such file or gallery scene%s", value.Suggest(name, Gallery(), "; frond gallery lists them"))
	}
	if err != nil {
		return nil, &Error{Place: name, Err: err}
	}
	if inner, ok := bytes.CutPrefix(raw, []byte(pngfile.Signature)); ok {
		return loadEmbedded(name, inner, picks, "a picture")
	}
	source, err := decode(name, raw)
	if err != nil {
		return nil, err
	}
	extension := strings.ToLower(filepath.Ext(name))
	head := func(length int) string { return source[:min(len(source), length)] }
	switch {
	case extension == ".toml" || hasKind.MatchString(head(1<<20)):
		return loadSceneFile(name, raw, picks)
	case extension == ".flame" || extension == ".flam3" || strings.Contains(head(4096), "<flame"):
		return loadFlame(name, source, picks)
	case extension == ".ifs" || extension == "" && strings.Contains(head(4096), "{"):
		return loadFractint(name, source, picks)
	}
	return loadTable(name, source, picks)
}

// loadEmbedded reads a scene that is not a file of its own, and so may name no other.
func loadEmbedded(name string, source []byte, picks value.Table, what string) (*Scene, error) {
	if err := refusePicks(picks, what); err != nil {
		return nil, err
	}
	return Parse(name, source)
}

func loadSceneFile(name string, raw []byte, picks value.Table) (*Scene, error) {
	s, err := parse(name, raw)
	if err != nil {
		return nil, err
	}
	if err := s.readData(picks); err != nil {
		return nil, err
	}
	return s, nil
}

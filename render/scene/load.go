package scene

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/frondlab/frond/render/internal/pngfile"
	"github.com/frondlab/frond/render/internal/read/text"
)

// maxFileBytes is the largest table or other program's file that is read.
const maxFileBytes = 256 << 20

var (
	// dataKeys name a table, and say how to read it. They are gone once it is read.
	dataKeys = []string{"data", "x", "y", "decimal", "dates", "repeats"}
	hasKind  = regexp.MustCompile(`(?m)^\s*["']?kind["']?\s*=`)
	// standardInput can be read only once, but may be asked for again.
	standardInput = sync.OnceValues(func() ([]byte, error) { return readAll(os.Stdin) })
)

// Load reads a gallery name, a scene file, a table of points, a Fractint .ifs, a .flame, or a
// PNG that frond wrote; "-" is standard input. A gallery name wins over a file of the same
// name, which "./" reaches.
func Load(name string) (*Scene, error) { return Open(name, nil) }

// Open is Load with flags, as keys and values. "entry", "x", "y", "decimal", "dates" and
// "repeats" pick within the file, and the others go to Set.
func Open(name string, flags [][2]string) (*Scene, error) {
	picks, rest := splitPicks(flags)
	s, err := open(name, picks)
	for _, flag := range rest {
		if err == nil {
			err = s.Set(flag[0], flag[1])
		}
	}
	if err != nil {
		return nil, err
	}
	return s, nil
}

func splitPicks(flags [][2]string) (picks table, rest [][2]string) {
	picks = table{}
	for _, flag := range flags {
		if flag[0] == "entry" || slices.Contains(dataKeys[1:], flag[0]) {
			picks[flag[0]] = value{text: flag[1], place: "--" + flag[0], fromFlag: true}
		} else {
			rest = append(rest, flag)
		}
	}
	return picks, rest
}

// only refuses the picks that mean nothing for a file.
func (t table) only(what string, keys ...string) error {
	for _, key := range t.keys() {
		if !slices.Contains(keys, key) {
			return t[key].errorf("this does not apply to %s", what)
		}
	}
	return nil
}

func open(name string, picks table) (*Scene, error) {
	if source, ok := GalleryText(name); ok {
		s, err := Parse(name, []byte(source))
		return s, errors.Join(err, picks.only("a gallery scene"))
	}
	raw, err := readFile(name)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, &Error{name, fmt.Errorf("there is no such file or gallery scene%s", suggest(name, Gallery(), "; frond gallery lists them"))}
	} else if err != nil {
		return nil, &Error{name, err}
	}
	if inner, ok := bytes.CutPrefix(raw, []byte(pngfile.Signature)); ok {
		s, err := Parse(name, inner)
		return s, errors.Join(err, picks.only("a picture"))
	}
	source, err := decode(name, raw)
	if err != nil {
		return nil, err
	}
	switch extension := strings.ToLower(filepath.Ext(name)); {
	case extension == ".toml" || hasKind.MatchString(source[:min(len(source), 1<<20)]):
		s, err := parse(name, raw)
		if err != nil {
			return nil, err
		}
		return s, s.readData(picks)
	case extension == ".flame" || extension == ".flam3" || strings.Contains(source[:min(len(source), 4096)], "<flame"):
		return readForeign(name, source, picks, true)
	case extension == ".ifs" || extension == "" && strings.Contains(source[:min(len(source), 4096)], "{"):
		return readForeign(name, source, picks, false)
	}
	s := newScene(name)
	s.top["kind"], s.top["scale"] = value{text: "interpolation", place: name}, value{text: "0.25", place: assumed}
	return s, errors.Join(picks.only("a table", dataKeys...), s.takeTable(name, source, picks, s.view))
}

// readFile returns a file's bytes, or for a PNG its signature and then its scene.
func readFile(name string) ([]byte, error) {
	if name == "-" {
		return standardInput()
	}
	file, err := os.Open(name)
	if err != nil {
		return nil, withoutPath(err)
	}
	defer func() { _ = file.Close() }()
	raw, err := readAll(file)
	return raw, withoutPath(err)
}

func readAll(file io.Reader) ([]byte, error) {
	head := make([]byte, 512)
	n, err := io.ReadFull(file, head)
	if err != nil && !errors.Is(err, io.EOF) && !errors.Is(err, io.ErrUnexpectedEOF) {
		return nil, err
	}
	whole := io.MultiReader(bytes.NewReader(head[:n]), file)
	if bytes.HasPrefix(head, []byte(pngfile.Signature)) {
		inner, err := pngfile.ReadScene(whole, maxBytes)
		return append([]byte(pngfile.Signature), inner...), err
	}
	if n == len(head) && !slices.ContainsFunc(head, func(c byte) bool { return c != 0 }) {
		return nil, errors.New("this is not text")
	}
	var raw bytes.Buffer
	if regular, ok := file.(*os.File); ok {
		if info, err := regular.Stat(); err == nil && info.Size() > maxFileBytes {
			return nil, errTooLarge
		} else if err == nil {
			raw.Grow(int(info.Size()) + bytes.MinRead)
		}
	}
	if _, err = raw.ReadFrom(io.LimitReader(whole, maxFileBytes+1)); err == nil && raw.Len() > maxFileBytes {
		err = errTooLarge
	}
	return raw.Bytes(), err
}

var errTooLarge = fmt.Errorf("the file is larger than the limit of %d MiB", maxFileBytes>>20)

func withoutPath(err error) error {
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		return e.Err
	}
	return err
}

func decode(name string, raw []byte) (string, error) {
	source, err := text.Decode(raw)
	return source, inFile(name, err)
}

// inFile gives an error of a reader its file.
func inFile(name string, err error) error {
	if e, ok := errors.AsType[*text.Error](err); ok && e.Line > 0 {
		return &Error{fmt.Sprintf("%s:%d", name, e.Line), errors.New(e.Reason)}
	} else if err != nil {
		return &Error{name, err}
	}
	return nil
}

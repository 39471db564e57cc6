package scene

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"
	"sync"

	"github.com/frondlab/frond/render/internal/pngfile"
	"github.com/frondlab/frond/render/internal/read/text"
)

// maxFileBytes is the largest table or other program's file that is read.
const maxFileBytes = 256 << 20

var errTooLarge = fmt.Errorf("the file is larger than the limit of %d MiB", maxFileBytes>>20)

// standardInput can be read only once, but may be asked for again.
var standardInput = sync.OnceValues(func() ([]byte, error) { return readAll(os.Stdin) })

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

func readAll(file *os.File) ([]byte, error) {
	head := make([]byte, 512)
	n, err := io.ReadFull(file, head)
	if err != nil && !errors.Is(err, io.EOF) && !errors.Is(err, io.ErrUnexpectedEOF) {
		return nil, err
	}
	all := io.MultiReader(bytes.NewReader(head[:n]), file)
	if bytes.HasPrefix(head, []byte(pngfile.Signature)) {
		inner, err := pngfile.ReadScene(all, maxBytes)
		return append([]byte(pngfile.Signature), inner...), err
	}
	// A source of endless zeros is refused before it fills the memory.
	if n == len(head) && slices.Max(head) == 0 {
		return nil, errors.New("this is not text")
	}
	var raw bytes.Buffer
	if info, err := file.Stat(); err == nil {
		if info.Size() > maxFileBytes {
			return nil, errTooLarge
		}
		raw.Grow(int(info.Size()) + bytes.MinRead)
	}
	if _, err := raw.ReadFrom(io.LimitReader(all, maxFileBytes+1)); err != nil {
		return nil, err
	}
	if raw.Len() > maxFileBytes {
		return nil, errTooLarge
	}
	return raw.Bytes(), nil
}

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

// inFile gives an error of a reader its file, and its line if it has one. It returns nil for nil.
func inFile(name string, err error) error {
	if err == nil {
		return nil
	}
	if e, ok := errors.AsType[*text.Error](err); ok && e.Line > 0 {
		return &Error{Place: fmt.Sprintf("%s:%d", name, e.Line), Err: errors.New(e.Reason)}
	}
	return &Error{Place: name, Err: err}
}

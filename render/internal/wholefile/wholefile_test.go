package wholefile

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"testing"
)

func writing(text string, err error) func(io.Writer) error {
	return func(w io.Writer) error {
		_, _ = w.Write(make([]byte, map[bool]int{true: 1 << 20}[err != nil]))
		_, _ = io.WriteString(w, text)
		return err
	}
}

func TestAFailedWriteKeepsTheOldFile(t *testing.T) {
	folder := t.TempDir()
	path, full := filepath.Join(folder, "a"), errors.New("disk full")
	if err := Write(path, writing("old", nil)); err != nil {
		t.Fatal(err)
	}
	err := Write(path, writing("new", full))
	text, _ := os.ReadFile(path)
	if files, _ := os.ReadDir(folder); !errors.Is(err, full) || string(text) != "old" || len(files) != 1 {
		t.Errorf("got %v, %q and %d files", err, text, len(files))
	}
}

func TestALinkAndPermissionsAreKept(t *testing.T) {
	target, link := filepath.Join(t.TempDir(), "a"), filepath.Join(t.TempDir(), "link")
	if err := errors.Join(os.WriteFile(target, nil, 0o600), os.Symlink(target, link), Write(link, writing("new", nil))); err != nil {
		t.Fatal(err)
	}
	text, _ := os.ReadFile(target)
	if info, _ := os.Stat(target); string(text) != "new" || info.Mode().Perm() != 0o600 {
		t.Errorf("the target has %q and mode %v", text, info.Mode())
	}
}

// Package wholefile writes files that appear whole or not at all.
package wholefile

import (
	"bufio"
	"crypto/rand"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// Check reports why Write would fail to begin, and changes nothing.
func Check(path string) error {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() && !info.IsDir() {
		return nil
	}
	file, _, err := create(path)
	if err != nil {
		return err
	}
	return errors.Join(file.Close(), os.Remove(file.Name()))
}

// Write fills a new file beside path, and then renames it. A link is followed,
// the old file's permissions are kept, and a pipe or device is written directly.
func Write(path string, fill func(io.Writer) error) error {
	return WriteFile(path, func(file *os.File) error {
		buffered := bufio.NewWriterSize(file, 1<<16)
		if err := fill(buffered); err != nil {
			return err
		}
		return buffered.Flush()
	})
}

// WriteFile is Write for a format that needs to seek, or needs the file's name.
func WriteFile(path string, fill func(*os.File) error) error {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() && !info.IsDir() {
		file, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return Reason(err)
		}
		return finish(file, fill)
	}
	file, target, err := create(path)
	if err != nil {
		return err
	}
	if err = finish(file, fill); err == nil {
		err = Reason(os.Rename(file.Name(), target))
	}
	if err != nil {
		_ = os.Remove(file.Name()) // the first error is the one to report
	}
	return err
}

func finish(file *os.File, fill func(*os.File) error) error {
	err := fill(file)
	if closing := file.Close(); err == nil {
		err = closing
	}
	return Reason(err)
}

func create(path string) (file *os.File, target string, err error) {
	if target, err = filepath.EvalSymlinks(path); err != nil {
		target = path
	}
	old, err := os.Stat(target)
	switch {
	case err == nil && old.IsDir():
		return nil, "", errors.New("it is a folder")
	case err == nil && old.Mode().Perm()&0o222 == 0:
		return nil, "", errors.New("it is read-only")
	case err != nil && !errors.Is(err, fs.ErrNotExist):
		return nil, "", Reason(err)
	}
	file, err = os.OpenFile(filepath.Join(filepath.Dir(target), ".frond-"+rand.Text()[:12]), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, "", errors.New("its folder does not exist, or takes no files")
	}
	if err == nil && old != nil {
		_ = file.Chmod(old.Mode().Perm()) // some file systems have no permissions
	}
	return file, target, Reason(err)
}

// Reason drops the name of the file from an error.
func Reason(err error) error {
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		return e.Err
	}
	if e, ok := errors.AsType[*os.LinkError](err); ok {
		return e.Err
	}
	return err
}

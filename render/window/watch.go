//go:build cgo && !egl

package window

import (
	"errors"
	"path/filepath"
	"sync/atomic"
	"time"

	"github.com/fsnotify/fsnotify"
)

// settle is how long a file must keep still, so that half of it is not read.
const settle = 60 * time.Millisecond

// A watcher notices changes to one file. It watches the folder, since editors save
// by replacing the file.
type watcher struct {
	path    string
	events  *fsnotify.Watcher
	changed atomic.Bool
}

// follow watches a path, or none if it is "", and reports whether it has changed.
// Where files cannot be watched, it never has.
func (w *watcher) follow(path string, wake func()) bool {
	if path == w.path {
		return w.changed.Swap(false)
	}
	w.close()
	w.path = path
	target, err := filepath.EvalSymlinks(path)
	if path == "" || err != nil {
		return false
	}
	events, err := fsnotify.NewWatcher()
	if err != nil {
		return false
	}
	w.events = events
	if events.Add(filepath.Dir(target)) == nil {
		go w.listen(events, filepath.Base(target), wake)
	}
	return false
}

func (w *watcher) listen(events *fsnotify.Watcher, name string, wake func()) {
	var settled <-chan time.Time
	for {
		select {
		case event, open := <-events.Events:
			if !open {
				return
			}
			if filepath.Base(event.Name) == name && event.Has(fsnotify.Write|fsnotify.Create) {
				settled = time.After(settle)
			}
		case err := <-events.Errors:
			if errors.Is(err, fsnotify.ErrEventOverflow) {
				settled = time.After(settle)
			}
		case <-settled:
			w.changed.Store(true)
			wake()
		}
	}
}

func (w *watcher) close() {
	if w.events != nil {
		_ = w.events.Close() // nothing is lost if it fails
	}
	w.events = nil
	w.changed.Store(false)
}

package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/frondlab/frond/ifs/interp"
	"github.com/frondlab/frond/render/measure"
	"github.com/frondlab/frond/render/scene"
)

// This file words the errors of package measure in terms of flags.

// badInput blames a flag, unless the error has its place or is an interruption.
func badInput(place string, err error) error {
	if _, placed := errors.AsType[*scene.Error](err); placed || err == nil || errors.Is(err, context.Canceled) {
		return err
	}
	return &scene.Error{Place: place, Err: err}
}

// blameFlag is badInput, but an error about an option goes to that option's flag, and one that
// a flag would mend says so.
func blameFlag(place string, err error) error {
	if fault, ok := errors.AsType[*measure.OptionError](err); ok {
		switch fault.Option {
		case "Exact":
			return badInput("--exact", fmt.Errorf("%w; ask for --digits", fault.Err))
		case "Places":
			return badInput("--digits", fault.Err)
		}
	}
	switch {
	case errors.Is(err, measure.ErrNotOnLine):
		err = fmt.Errorf("%w; give --level", err)
	case errors.Is(err, measure.ErrEndless):
		err = fmt.Errorf("%w; give a finite --address, or --at", err)
	}
	return badInput(place, err)
}

// advise adds the flag that would give a value at an x that has none.
func (e *evaluation) advise(err error) error {
	if e.branching() {
		return err
	}
	if isCorner(err) {
		return fmt.Errorf("%w; --side picks one", err)
	}
	_, outside := errors.AsType[*interp.DomainError](err)
	if outside && !e.hasAddress && e.evaluator.Letters() > 0 {
		return fmt.Errorf("%w; --address or --depth continues the function", err)
	}
	return err
}

func isCorner(err error) bool {
	_, corner := errors.AsType[*interp.CornerError](err)
	return corner
}

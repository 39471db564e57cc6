package main

import (
	"errors"
	"os"

	"github.com/frondlab/frond/render/scene"
)

// refuseToReplace keeps an output from replacing the input.
func refuseToReplace(input string, outputs ...string) error {
	for _, output := range outputs {
		if sameFile(input, output) {
			return &scene.Error{Place: output, Err: errors.New("this is the input, which would be lost; choose another name")}
		}
	}
	return nil
}

// checkDefaultOutput lets a name that the user did not choose replace only an
// earlier picture of frond's, and never the scene being read.
func checkDefaultOutput(input, output string) error {
	if _, err := os.Stat(output); err != nil {
		return nil //nolint:nilerr // Saving reports what is wrong with the path.
	}
	if sameFile(input, output) {
		return &scene.Error{Place: output, Err: errors.New("the picture would replace its own scene; name the output with -o")}
	}
	if _, err := scene.Load("./" + output); err != nil {
		return &scene.Error{Place: output, Err: errors.New("this file exists, and is not a PNG of frond's; name the output with -o")}
	}
	return nil
}

// sameFile reports whether two paths lead to one file, which exists.
func sameFile(a, b string) bool {
	first, firstErr := os.Stat(a)
	second, secondErr := os.Stat(b)
	return firstErr == nil && secondErr == nil && os.SameFile(first, second)
}

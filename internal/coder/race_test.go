//go:build race

package coder

const raceDetector = true

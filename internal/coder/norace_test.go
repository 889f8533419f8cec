//go:build !race

package coder

const raceDetector = false

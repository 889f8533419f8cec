package report

import (
	"os"
	"os/exec"
	"runtime"
	"strconv"
	"strings"
)

// Machine is the hardware and the toolchain. What cannot be learned is left out.
type Machine struct {
	Processor   string `json:"processor,omitempty"`
	Cores       int    `json:"cores"`
	MemoryBytes int64  `json:"memory_bytes,omitempty"`
	System      string `json:"system"`
	Go          string `json:"go"`
}

// ThisMachine describes the machine that the program runs on.
func ThisMachine() Machine {
	m := Machine{Cores: runtime.NumCPU(), System: runtime.GOOS + "/" + runtime.GOARCH, Go: runtime.Version()}
	switch runtime.GOOS {
	case "linux":
		m.Processor = procField("/proc/cpuinfo", "model name")
		kibibytes, _ := strconv.ParseInt(strings.TrimSuffix(procField("/proc/meminfo", "MemTotal"), " kB"), 10, 64)
		m.MemoryBytes = kibibytes << 10
	case "darwin":
		m.Processor = sysctl("machdep.cpu.brand_string")
		m.MemoryBytes, _ = strconv.ParseInt(sysctl("hw.memsize"), 10, 64)
	case "windows":
		m.Processor = os.Getenv("PROCESSOR_IDENTIFIER")
	}
	return m
}

func procField(path, name string) string {
	content, _ := os.ReadFile(path)
	for line := range strings.Lines(string(content)) {
		if key, value, _ := strings.Cut(line, ":"); strings.TrimSpace(key) == name {
			return strings.TrimSpace(value)
		}
	}
	return ""
}

func sysctl(name string) string {
	value, _ := exec.Command("sysctl", "-n", name).Output()
	return strings.TrimSpace(string(value))
}

// Package browsertest drives the web page in headless Chromium. It is a module of its
// own so that programs which import ctsearch do not depend on a browser's driver.
//
// The tests skip if there is no Chromium. If CTSEARCH_BROWSER is set, they use the
// program that it names, and fail if that does not start.
package browsertest

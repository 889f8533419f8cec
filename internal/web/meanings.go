package web

var meanings = map[string]string{}

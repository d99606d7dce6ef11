-- Drives Ardour for the tests:  ardour7-lua ardour.lua FOLDER [PLUGIN [audio]]
-- With a plugin's URI it creates the session, and without one it opens it.
-- With "audio", the MIDI track has an audio input too.
-- Each line of standard input is a preset's URI, or "save".
local folder, uri = arg[1], arg[2]
local function say(text)
  print(text)
  io.stdout:flush()
end

assert(AudioEngine:set_backend("JACK", "ardour", ""))
if uri then
  assert(create_session(folder, "gig", 48000))
  local midi = ARDOUR.ChanCount(ARDOUR.DataType("midi"), 1)
  local inputs = ARDOUR.ChanCount(ARDOUR.DataType("midi"), 1)
  inputs:set(ARDOUR.DataType("audio"), arg[3] == "audio" and 1 or 0)
  local track = Session:new_midi_track(inputs, midi, false, ARDOUR.PluginInfo(), nil, nil, 1, "Drums",
    ARDOUR.PresentationInfo.max_order, ARDOUR.TrackMode.Normal, false):front()
  local insert = ARDOUR.LuaAPI.new_plugin(Session, uri, ARDOUR.PluginType.LV2, "")
  assert(track:add_processor_by_index(insert, 0, nil, true) == 0)
  track:panner_shell():set_bypassed(track:n_outputs():n_audio() > 2)
  track:monitoring_control():set_value(ARDOUR.MonitorChoice.MonitorInput, PBD.GroupControlDisposition.NoGroup)
else
  assert(load_session(folder, "gig"))
end

local plugin = Session:route_by_name("Drums"):nth_plugin(0):to_insert():plugin(0)
say("ready")
for line in io.lines() do
  if line == "save" then
    assert(Session:save_state("", false, false, false, false, false) == 0)
  else
    assert(plugin:load_preset(plugin:preset_by_uri(line)))
  end
  sleep(0.3)
  say("done " .. line)
end
close_session()

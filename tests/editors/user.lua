-- What a user does in Neovim. A test's script calls these, and returns what it saw.
-- The script is a coroutine, so that Neovim reads keys and messages while it waits.

local PATIENCE_MS, STEP_MS = 30000, 10

local function clients()
  return (vim.lsp.get_clients or vim.lsp.get_active_clients)()
end

function Wait(what, probe)
  local script = coroutine.running()
  for _ = 1, PATIENCE_MS / STEP_MS do
    vim.defer_fn(function() coroutine.resume(script) end, STEP_MS)
    coroutine.yield()
    local found = probe()
    if found then return found end
  end
  error("timed out waiting for " .. what)
end

Press = vim.api.nvim_input

-- Opens a file, with the cursor at the start of `text`.
function Open(path, text)
  vim.cmd("edit " .. path)
  Wait("the server", function() return clients()[1] and clients()[1].initialized end)
  assert(#clients() == 1, "there is more than one server")
  assert(not text or vim.fn.search("\\V" .. text, "c") > 0, "the text is not in the file")
end

-- Types a new last line, asks for completion, and gives the line with the first offer taken.
function Complete(typed)
  vim.o.completeopt = "menuone"
  Press("Go" .. typed .. "<C-x><C-o>")
  Wait("offers for " .. typed, function() return vim.fn.pumvisible() == 1 end)
  Press("<C-y><Esc>")
  Wait("Normal mode", function() return vim.fn.mode() == "n" end)
  return vim.api.nvim_get_current_line()
end

function Popup()
  return Wait("a floating window", function()
    for _, window in ipairs(vim.api.nvim_list_wins()) do
      if vim.api.nvim_win_get_config(window).relative ~= "" then
        return table.concat(vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(window), 0, -1, false), "\n")
      end
    end
  end)
end

function Run(path)
  -- No message may wait for Enter, which would stop the script.
  vim.o.more, vim.o.cmdheight = false, 10
  coroutine.wrap(function()
    local succeeded, seen = pcall(loadfile(path))
    io.stdout:write(vim.json.encode({ succeeded = succeeded, seen = seen }))
    vim.cmd("qall!")
  end)()
end

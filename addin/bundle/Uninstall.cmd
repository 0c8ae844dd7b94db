@echo off
setlocal
set "home=%LOCALAPPDATA%\Programs\scenpick"
if not exist "%home%\python\python.exe" goto absent
cd /d "%LOCALAPPDATA%"
"%home%\python\python.exe" "%home%\python\installer.py" uninstall
if errorlevel 1 goto failed
rem One line, since this file may be among those that it removes.
rmdir /s /q "%home%" & echo scenpick has been removed. Your workbooks stay. & pause & exit /b 0

:absent
echo scenpick is not installed: there is nothing to remove.
pause
exit /b 0

:failed
pause
exit /b 1
